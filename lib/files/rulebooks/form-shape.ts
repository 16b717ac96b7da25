import * as z from 'zod';
import { rulebookSchema } from '../../engine/rulebook/schema';

/** The rulebook format as a form needs it. It comes from the schema, so the two cannot drift apart. */
export type Shape = { hint?: string; optional?: boolean; fallback?: string } & (
  | { kind: 'value'; /** It stays text even if it looks like a number. */ text: boolean; choices?: string[] }
  | { kind: 'fields'; fields: [string, Shape][] }
  | { kind: 'measure' }
  | { kind: 'list'; item: Shape }
  | { kind: 'named'; item: Shape }
  /** `tag` is the field that says which. Without one, the fields that are there do. */
  | { kind: 'either'; tag?: string; options: [string, Shape][] }
);

type Schema = z.core.JSONSchema.JSONSchema;

const choicesOf = (schema: Schema): string[] | undefined =>
  (schema.enum ?? (schema.const === undefined ? undefined : [schema.const]))?.map(String);

function tagged(options: Schema[]): Shape {
  const [tag] = Object.keys(options[0].properties ?? {});
  return {
    kind: 'either',
    tag,
    options: options.flatMap((option) => {
      const { [tag]: own, ...properties } = option.properties ?? {};
      return (choicesOf(own as Schema) ?? []).map((choice): [string, Shape] => [
        choice,
        shapeOf({ ...option, properties }),
      ]);
    }),
  };
}

function kindOfShape(schema: Schema): Shape {
  const { oneOf, anyOf, type, properties, required = [] } = schema;
  // A measure is made of measures, and so is the one part that the schema refers to by name.
  if (schema.$ref ?? schema.allOf) return { kind: 'measure' };
  if (oneOf) return tagged(oneOf);
  if (anyOf?.some((option) => option.type === 'object'))
    return {
      kind: 'either',
      options: anyOf.map((option) => [
        option.required?.join(' and ') ?? choicesOf(option)?.join(' or ') ?? 'a number',
        shapeOf(option),
      ]),
    };
  if (type === 'array') return { kind: 'list', item: shapeOf(schema.items as Schema) };
  if (type !== 'object') return { kind: 'value', text: type === 'string', choices: choicesOf(schema) };
  if (!properties) return { kind: 'named', item: shapeOf(schema.additionalProperties as Schema) };
  return {
    kind: 'fields',
    fields: Object.entries(properties as Record<string, Schema>)
      .filter(([name]) => name !== 'format')
      .map(([name, field]) => [
        name,
        {
          ...shapeOf(field),
          optional:
            !required.includes(name) &&
            field.default === undefined &&
            field.type !== 'array' &&
            !(field.type === 'object' && !field.required),
        },
      ]),
  };
}

const shapeOf = (schema: Schema): Shape => ({
  ...kindOfShape(schema),
  hint: schema.description,
  fallback: schema.default !== undefined && typeof schema.default !== 'object' ? String(schema.default) : undefined,
});

export const rulebookShape = (): Shape => shapeOf(z.toJSONSchema(rulebookSchema, { io: 'input' }));
