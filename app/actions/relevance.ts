'use server';

import * as z from 'zod';
import { seen, sourceFileOf, storedNumber, upload } from '@/app/_lib/fields';
import type { FormResult } from '@/components/ui/form';
import { formatDay, plural } from '@/lib/wording/format';
import { assessCompany, carryOverVerdicts } from '@/lib/workbench/decisions/relevance/assess';
import { attachDocument, withdrawDocument } from '@/lib/workbench/decisions/relevance/documents';
import { requestSignOff } from '@/lib/workbench/decisions/relevance/sign-off';
import { act } from '../_lib/action';
import { day, hidden, reviewRef, text } from '../_lib/fields';

export async function assessAction(data: FormData): Promise<FormResult> {
  const verdict = z.string('Choose a verdict.').regex(/^(no|yes(:.+)?)$/, 'Choose a verdict.');
  return act(
    data,
    z.object({ ...reviewRef, securityId: hidden, verdict, reason: text('the reason'), seen }),
    ({ verdict, ...input }) =>
      assessCompany({ ...input, relevant: verdict !== 'no', category: verdict.slice('yes:'.length) || undefined }),
  );
}

export async function carryOverAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object(reviewRef),
    async (input) => `Carried over ${plural(await carryOverVerdicts(input), 'verdict')}.`,
  );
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
