'use server';

import { redirect } from 'next/navigation';
import * as z from 'zod';
import type { FormResult } from '@/components/ui/form';
import { reviewPath } from '@/lib/wording/paths';
import { amendReview } from '@/lib/workbench/decisions/review/amend-review';
import { noteHindsight } from '@/lib/workbench/decisions/review/hindsight';
import { saveScenario } from '@/lib/workbench/decisions/review/save-scenario';
import { submitReview } from '@/lib/workbench/decisions/review/submit-review';
import { act } from '../_lib/action';
import { fromQuery } from '../_lib/entries';
import { day, hidden, percentage, reviewRef, text } from '../_lib/fields';
import { scenarioChanges } from '../_lib/scenario';

const amending = z.object({ ...reviewRef, reason: text('the reason') });

export async function submitReviewAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    ...reviewRef,
    fingerprint: hidden,
    rebalanceDay: day('the new rebalance day').optional(),
    note: text('the note').optional(),
  });
  return act(data, schema, async (input) => void (await submitReview(input)));
}

export async function changeSelectionAction(data: FormData): Promise<FormResult> {
  const change = z.string('Choose a company.').regex(/^(include|exclude):./, 'Choose a company.');
  return act(data, amending.extend({ change }), ({ change, ...input }) =>
    amendReview({
      ...input,
      amendment: {
        kind: change.startsWith('include') ? 'include' : 'exclude',
        securityId: change.slice(change.indexOf(':') + 1),
      },
    }),
  );
}

export async function raiseCapAction(data: FormData): Promise<FormResult> {
  return act(data, amending.extend({ cap: percentage('the cap') }), ({ cap, ...input }) =>
    amendReview({ ...input, amendment: { kind: 'cap', cap } }),
  );
}

export async function changeLimitAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    amending.extend({ entry: hidden, cap: percentage('the limit').optional() }),
    ({ entry, cap, ...input }) =>
      amendReview({ ...input, amendment: { kind: 'cap', entry, cap: cap ?? (entry === 'floor' ? '0' : '1') } }),
  );
}

export async function revokeAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    amending.extend({ securityId: hidden.optional(), entry: hidden.optional() }),
    ({ securityId, entry, ...input }) => amendReview({ ...input, amendment: { kind: 'revoke', securityId, entry } }),
  );
}

export async function saveScenarioAction(data: FormData): Promise<FormResult> {
  const changes = fromQuery(scenarioChanges);
  return act(data, z.object({ ...reviewRef, name: text('the scenario a name', 100), changes }), async (input) => {
    redirect(`${reviewPath(input.indexId, input.scheduledDay, 'what-if')}?scenario=${await saveScenario(input)}`);
  });
}

export async function noteHindsightAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ ...reviewRef, key: hidden, reason: text('what is done about it') }), noteHindsight);
}
