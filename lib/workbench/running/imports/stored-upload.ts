import * as z from 'zod';
import { QUESTIONS, type Problem } from '../../../files/input-error';
import type { FileReading } from '../../../files/read-files';
import { DATE_ORDERS } from '../../../files/tables/dates';
import { TABLE_NAMES } from '../../../files/tables/definitions';
import { CLOSES, SUBJECTS, type Mapping } from '../../../files/tables/mapping';
import { DECIMAL_MARKS } from '../../../files/tables/numbers';
import { maybeText, text, texts } from '../../record/shapes';
import type { PlannedTable, Sample, TableCounts } from './plan-import';

/** Something that an import would touch. */
export interface Touched {
  title: string;
  effect: string;
  path: string;
}

export interface ImportProgress {
  message: string;
  done: number;
  total: number;
}

export interface UploadedFile {
  name: string;
  sha256: string;
  mapping?: Mapping;
}

export interface FilePreview {
  detected: FileReading['detected'];
  /** The user's, or one that was saved for this header. */
  mapping: Mapping;
  saved: boolean;
  notes?: string[];
  tables: (TableCounts & Pick<PlannedTable, 'changes'> & { sample?: Sample[] })[];
}

export interface UploadPreview {
  version: number;
  files: FilePreview[];
  problems: readonly Problem[];
  problemCount: number;
  touched: Touched[];
  warnings: string[];
}

const table = z.enum(TABLE_NAMES);
const formats = { dateOrder: z.enum(DATE_ORDERS).optional(), decimalMark: z.enum(DECIMAL_MARKS).optional() };

export const storedMapping: z.ZodType<Mapping> = z.looseObject({
  ...formats,
  table: table.optional(),
  timeZone: maybeText,
  ...Object.fromEntries(SUBJECTS.map((name) => [name, maybeText])),
  skipUnknown: z.boolean().optional(),
  closes: z.enum(CLOSES).optional(),
  origin: z.enum(['form', 'stored']).optional(),
  columns: z.record(text, text).optional(),
});

export const storedFiles: z.ZodType<UploadedFile[]> = z.array(
  z.looseObject({ name: text, sha256: text, mapping: storedMapping.optional() }),
);

export const storedProgress: z.ZodType<ImportProgress> = z.looseObject({
  message: text,
  done: z.number(),
  total: z.number(),
});

const filePreview: z.ZodType<FilePreview> = z.looseObject({
  detected: z.looseObject({
    ...formats,
    table: table.optional(),
    vendor: maybeText,
    takes: z.array(z.enum([...SUBJECTS, 'closes'])),
    titles: texts,
    columns: z.record(text, text),
    wide: z.boolean().optional(),
  }),
  mapping: storedMapping,
  saved: z.boolean(),
  notes: texts.optional(),
  tables: z.array(
    z.looseObject({
      table,
      name: text,
      sheet: maybeText,
      sample: z.array(z.record(text, text)).optional(),
      read: z.int(),
      added: z.int(),
      changed: z.int(),
      changes: z.array(z.looseObject({ row: z.int(), what: text, was: text, now: text })),
    }),
  ),
});

const problem: z.ZodType<Problem> = z.looseObject({
  file: text,
  row: z.int().optional(),
  unit: z.enum(['row', 'line']).optional(),
  column: maybeText,
  field: maybeText,
  value: maybeText,
  message: text,
  asks: z.enum(QUESTIONS).optional(),
});

export const storedPreview: z.ZodType<UploadPreview> = z.looseObject({
  version: z.int(),
  files: z.array(filePreview),
  problems: z.array(problem),
  problemCount: z.int(),
  touched: z.array(z.looseObject({ title: text, effect: text, path: text })),
  warnings: texts,
});
