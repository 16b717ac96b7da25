'use server';

import { redirect } from 'next/navigation';
import * as z from 'zod';
import { follows, seen, storedNumber } from '@/app/_lib/fields';
import type { FormResult } from '@/components/ui/form';
import { isLevelKind } from '@/lib/engine/rulebook/family';
import { backTestPath, followingPath, proposalPath } from '@/lib/wording/paths';
import { addIndexFrom } from '@/lib/workbench/decisions/launch/propose-launch';
import { proposeListing } from '@/lib/workbench/decisions/listing/propose-listing';
import { recordAnnualReview } from '@/lib/workbench/decisions/rulebook/annual-review';
import { startBackTest } from '@/lib/workbench/decisions/rulebook/back-test';
import { proposeRulebookChange } from '@/lib/workbench/decisions/rulebook/change-rules';
import { closeDrafts, discardDraft } from '@/lib/workbench/decisions/rulebook/saved-drafts';
import { requestRun } from '@/lib/workbench/running/daily/request-run';
import { act } from '../_lib/action';
import { day, hidden, text, ticked } from '../_lib/fields';

const rulebookText = z.string('Write the rulebook first.').max(100_000, 'The rulebook is too long.');

export async function addIndexAction(data: FormData): Promise<FormResult> {
  const schema = z
    .object({
      rulebook: hidden.optional(),
      yaml: rulebookText.optional(),
      liveDate: day('the live date'),
      startDate: day('the start date').optional(),
      keepPrivate: ticked,
      follows,
    })
    .refine(({ rulebook, yaml }) => !rulebook !== !yaml, 'Choose a rulebook, or write your own.');
  return act(data, schema, async ({ rulebook, ...input }) => {
    const path = await addIndexFrom({ ...input, shipped: rulebook });
    if (input.yaml) await closeDrafts(input.actor, input.yaml);
    redirect(path);
  });
}

export async function runAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ indexId: hidden.optional() }), requestRun);
}

export async function proposeListingAction(data: FormData): Promise<FormResult> {
  const schema = z
    .object({ indexId: hidden, private: ticked, follows, seen })
    .catchall(text('each code', 40).toUpperCase());
  return act(data, schema, async (input) => {
    const identifiers = [...new Set(Object.keys(input).map((name) => name.replace(/^(isin|ticker)-/, '')))]
      .filter(isLevelKind)
      .map((variant) => ({ variant, isin: input[`isin-${variant}`], ticker: input[`ticker-${variant}`] }))
      .filter(({ isin, ticker }) => isin ?? ticker);
    redirect(
      proposalPath(
        await proposeListing({
          actor: input.actor,
          indexId: input.indexId,
          private: input.private,
          follows: input.follows,
          seen: input.seen,
          identifiers,
        }),
      ),
    );
  });
}

export async function backTestAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({
      indexId: hidden.optional(),
      yaml: rulebookText,
      against: hidden.optional(),
      basedOn: storedNumber.optional(),
      follows,
    }),
    async ({ follows, ...input }) => redirect(followingPath(backTestPath(await startBackTest(input)), follows)),
  );
}

export async function changeRulesAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    backTestId: hidden,
    effectiveFrom: day('the effective date'),
    rationale: text('the rationale', 5000),
    consultUntil: day('the end of the consultation').optional(),
    follows,
  });
  return act(data, schema, async (input) => redirect(proposalPath(await proposeRulebookChange(input))));
}

export async function annualReviewAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ indexId: hidden, conclusion: text('the conclusion', 5000) }), recordAnnualReview);
}

export async function discardDraftAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ draftId: hidden }), discardDraft);
}
