import type { z } from 'zod';
import type { SourceFile } from '@/lib/files/tables/read-table';
import type { ApiKey, Scope } from '@/lib/workbench/people/api-keys';
import type { Reader } from '@/lib/workbench/views/public/reader';

export interface Call<Input, Body> {
  /** The parameters of the path and of the query. */
  input: Input;
  body: Body;
  reader: Reader;
  key?: ApiKey;
  url: URL;
}

/** One operation. Its schemas check what comes in and what goes out, and describe it in `openapi.json`. */
export interface Endpoint<
  Input extends z.ZodObject = z.ZodObject,
  Body = unknown,
  Output extends z.ZodType = z.ZodType,
> {
  method: 'GET' | 'POST';
  /** Such as `/indices/{id}`. */
  path: string;
  name: string;
  summary: string;
  /** Without one, no key is needed. */
  scope?: Scope;
  input: Input;
  /** A schema means JSON. */
  body?: { megabytes: number; schema: z.ZodType<Body>; raw?: boolean };
  output?: Output;
  /** The media types of the files that it can give. */
  files?: string[];
  answer(call: Call<z.output<Input>, Body>): Promise<{ json: z.input<Output> } | { file: SourceFile }>;
}

export const endpoint = <Input extends z.ZodObject, Body, Output extends z.ZodType>(
  definition: Endpoint<Input, Body, Output>,
): Endpoint => definition as Endpoint;

export const API_ROOT = '/api/v1';
