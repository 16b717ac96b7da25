'use server';

import * as z from 'zod';
import { inPercent, seen, sourceFileOf, storedNumber, upload } from '@/app/_lib/fields';
import type { FormResult } from '@/components/ui/form';
import { dec } from '@/lib/engine/decimal';
import { TIERS } from '@/lib/themes/exposure';
import { formatDay, plural } from '@/lib/wording/format';
import { assessCompany, carryOverVerdicts } from '@/lib/workbench/decisions/relevance/assess';
import { attachDocument, withdrawDocument } from '@/lib/workbench/decisions/relevance/documents';
import { requestSignOff } from '@/lib/workbench/decisions/relevance/sign-off';
import { act } from '../_lib/action';
import { day, hidden, reviewRef, text } from '../_lib/fields';

const place = z.union([z.object(reviewRef), z.object({ themeId: hidden })], 'Reload the page and try again.');
const whole = (what: string): z.ZodType<number> =>
  z
    .string()
    .regex(/^\s*[1-9]\d{0,3}\s*$/, `Give ${what} as a whole number.`)
    .transform(Number);
const exposure = {
  tier: z.enum(TIERS, 'Choose a tier.').optional(),
  share: inPercent('the revenue share')
    .transform((percent) => dec(percent).div(100).toFixed())
    .optional(),
  fiscalYear: whole('the fiscal year').optional(),
  documentId: storedNumber.optional(),
  page: whole('the page').optional(),
};

export async function assessAction(data: FormData): Promise<FormResult> {
  const verdict = z.string('Choose a verdict.').regex(/^(no|yes(:.+)?)$/, 'Choose a verdict.');
  return act(
    data,
    place.and(z.object({ securityId: hidden, verdict, reason: text('the reason'), seen, ...exposure })),
    ({ verdict, tier, share, fiscalYear, documentId, page, ...input }) =>
      assessCompany({
        ...input,
        exposure: { tier, share, fiscalYear, documentId, page },
        relevant: verdict !== 'no',
        category: verdict.slice('yes:'.length) || undefined,
      }),
  );
}

export async function carryOverAction(data: FormData): Promise<FormResult> {
  return act(data, place, async (input) => `Carried over ${plural(await carryOverVerdicts(input), 'verdict')}.`);
}

export async function requestSignOffAction(data: FormData): Promise<FormResult> {
  return act(data, z.object(reviewRef), async (input) => void (await requestSignOff(input)));
}

export async function attachAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    securityId: hidden,
    file: upload,
    day: day("the document's date"),
    title: text('the title', 200).optional(),
  });
  return act(data, schema, async ({ file, ...input }) => {
    await attachDocument({
      ...input,
      file: await sourceFileOf(file),
    });
    return `It is attached, and counts for selections from ${formatDay(input.day)} on.`;
  });
}

export async function withdrawDocumentAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ documentId: storedNumber, reason: text('the reason') }), withdrawDocument);
}
