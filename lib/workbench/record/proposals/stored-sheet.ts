import * as z from 'zod';
import { LANGUAGES } from '../../../wording/language';
import type { Sheet, SheetTable } from '../../../wording/sheet';
import { maybeText, text, texts } from '../shapes';
import { frozenInputs, type FrozenSubmission } from './proposal';

export const storedSheetTable: z.ZodType<SheetTable> = z.looseObject({
  title: text,
  hint: maybeText,
  columns: z.array(
    z.looseObject({
      key: text,
      header: text,
      kind: z.enum(['prose', 'number', 'percent', 'day']).optional(),
      decimals: z.int().optional(),
      padded: z.boolean().optional(),
      beneath: z.boolean().optional(),
      detail: z.boolean().optional(),
      main: z.boolean().optional(),
      language: z.enum(LANGUAGES).optional(),
    }),
  ),
  rows: z.array(z.record(text, text)),
});

export const storedSheet: z.ZodType<Sheet> = z.looseObject({
  summary: text,
  warnings: texts,
  tables: z.array(storedSheetTable),
});

/** The sheet that a submission's voters read, where it has one. */
export const frozenSheet = async (submission: FrozenSubmission): Promise<Sheet | undefined> =>
  (await frozenInputs(z.object({ sheet: storedSheet.optional() }), submission)).sheet;
