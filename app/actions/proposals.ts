'use server';

import { redirect } from 'next/navigation';
import * as z from 'zod';
import { storedNumber } from '@/app/_lib/fields';
import type { FormResult } from '@/components/ui/form';
import { proposalPath } from '@/lib/wording/paths';
import { endRecusal } from '@/lib/workbench/deciding/recusal';
import { addComment, castVote, proposeRevocation, withdrawProposal } from '@/lib/workbench/kinds/any-kind';
import { act } from '../_lib/action';
import { hidden, text } from '../_lib/fields';

export async function voteAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    hash: hidden,
    choice: z.enum(['approve', 'reject', 'recuse'], 'Choose how you vote.'),
    reason: text('the reason').optional(),
  });
  return act(data, schema, async (input) => void (await castVote(input)));
}

export async function endRecusalAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ proposalId: hidden, reason: text('the reason') }), endRecusal);
}

export async function withdrawAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ proposalId: hidden, reason: text('the reason') }), withdrawProposal);
}

export async function commentAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    proposalId: hidden,
    text: text('your comment', 5000),
    securityId: hidden.optional(),
    askedId: hidden.optional(),
    answersId: storedNumber.optional(),
  });
  return act(data, schema, addComment);
}

export async function revokeDecisionAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ proposalId: hidden, reason: text('the reason') }), async (input) =>
    redirect(proposalPath(await proposeRevocation(input))),
  );
}
