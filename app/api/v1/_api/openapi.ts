import * as z from 'zod';
import { API_ROOT, type Endpoint } from '@/app/api/v1/_api/endpoint';
import { problemSchema } from '@/app/api/v1/_api/schemas';
import { groupBy } from '@/lib/engine/collections';

function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): z.core.JSONSchema.BaseSchema {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, { io, unrepresentable: 'any' });
  return rest;
}

const BYTES = { schema: { type: 'string', format: 'binary' } };

function operationOf({ method, path, name, summary, scope, input, body, output, files = [] }: Endpoint): object {
  const { properties = {}, required = [] } = jsonSchema(input, 'input');
  const content = {
    ...(output && { 'application/json': { schema: jsonSchema(output, 'output') } }),
    ...Object.fromEntries(files.map((type) => [type, BYTES])),
  };
  return {
    operationId: name,
    summary,
    description: scope
      ? `Needs a key with the scope ${scope}.`
      : 'Needs no key. One with the scope indices:read opens the private indices.',
    security: scope ? [{ key: [] }] : [{}, { key: [] }],
    parameters: Object.entries(properties).map(([parameter, schema]) => ({
      name: parameter,
      in: path.includes(`{${parameter}}`) ? 'path' : 'query',
      required: required.includes(parameter),
      schema,
    })),
    requestBody: body && {
      required: true,
      content: body.raw
        ? { 'application/octet-stream': BYTES }
        : { 'application/json': { schema: jsonSchema(body.schema, 'input') } },
    },
    responses: {
      200: { description: summary, content },
      ...(method === 'GET' && { 304: { description: 'The ETag in If-None-Match still holds' } }),
      default: {
        description: 'A refusal',
        content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
      },
    },
  };
}

export const openApi = (endpoints: readonly Endpoint[]): Record<string, unknown> => ({
  openapi: '3.1.0',
  info: {
    title: 'Quorum',
    version: '1',
    description:
      'Index levels, compositions and announcements. Decimals are strings. Quorum is not affiliated with Solactive AG, and levels calculated under its guidelines are not official.',
  },
  servers: [{ url: API_ROOT }],
  paths: Object.fromEntries(
    [...groupBy(endpoints, ({ path }) => path)].map(([path, own]) => [
      path,
      Object.fromEntries(own.map((each) => [each.method.toLowerCase(), operationOf(each)])),
    ]),
  ),
  components: {
    schemas: { Problem: jsonSchema(problemSchema, 'output') },
    securitySchemes: { key: { type: 'http', scheme: 'bearer' } },
  },
});
