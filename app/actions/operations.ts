'use server';

import { redirect } from 'next/navigation';
import * as z from 'zod';
import { follows, sourceFileOf, ticked, tickedRows, upload } from '@/app/_lib/fields';
import type { FormResult } from '@/components/ui/form';
import { indexPath, proposalPath } from '@/lib/wording/paths';
import {
  proposeAction,
  proposeCancellation,
  proposeImportedActions,
} from '@/lib/workbench/decisions/action/propose-actions';
import { submitCorrection } from '@/lib/workbench/decisions/correction/submit-correction';
import { proposeEvent } from '@/lib/workbench/decisions/events/propose-event';
import { proposePriceOverride } from '@/lib/workbench/decisions/price-override/propose-override';
import { acceptDay } from '@/lib/workbench/running/daily/accept-day';
import { act } from '../_lib/action';
import { actionEntry, eventRequest, fromQuery } from '../_lib/entries';
import { amount, day, hidden, text } from '../_lib/fields';

const reason = text('the reason');
const open = (proposalId: string): never => redirect(proposalPath(proposalId));

export async function enterActionAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    entry: fromQuery(actionEntry),
    fingerprint: hidden,
    meant: ticked,
    follows,
    note: text('the note').optional(),
    file: upload.optional(),
  });
  return act(data, schema, async ({ entry, file, ...input }) =>
    proposeAction({ ...input, ...entry, file: file && (await sourceFileOf(file)) }).then(open),
  );
}

export async function cancelActionAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ key: z.string().max(600), reason, follows }), (input) =>
    proposeCancellation(input).then(open),
  );
}

export async function submitImportedAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ ticked: tickedRows.optional() }), ({ actor, ticked: keys }) =>
    proposeImportedActions({ actor, keys }).then(open),
  );
}

export async function proposeEventAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({
      indexId: hidden,
      request: fromQuery(eventRequest),
      fingerprint: hidden,
      meant: ticked,
      follows,
      reason,
    }),
    (input) => proposeEvent(input).then(open),
  );
}

export async function acceptDayAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ indexId: hidden, day: day('the day'), fingerprint: hidden, reason }), (input) =>
    acceptDay(input).then(() => redirect(indexPath(input.indexId))),
  );
}

export async function overridePriceAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    securityId: z.string('Choose the company.').max(200),
    day: day('the day'),
    close: amount('the close'),
    reason,
    follows,
  });
  return act(data, schema, (input) => proposePriceOverride(input).then(open));
}

export async function submitCorrectionAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    proposalId: hidden,
    fingerprint: hidden,
    restate: z.stringbool('Choose whether to restate.'),
    reason,
  });
  return act(data, schema, async (input) => void (await submitCorrection(input)));
}
