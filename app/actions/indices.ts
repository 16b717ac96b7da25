'use server';

import { z } from 'zod';
import type { FormResult } from '@/components/ui/form';
import { redirect } from 'next/navigation';

import { indexPath } from '@/lib/wording/paths';
import { addIndexFrom } from '@/lib/workbench/indices/add-index';
import { requestRun } from '@/lib/workbench/indices/request-run';
import { act } from '../_lib/action';
import { day, hidden } from '../_lib/fields';

export async function addIndexAction(data: FormData): Promise<FormResult> {
  const schema = z
    .object({
      rulebook: hidden.optional(),
      yaml: z.string().max(100_000, 'The rulebook is too long.').optional(),
      liveDate: day('the live date'),
      startDate: day('the start date').optional(),
    })
    .refine(({ rulebook, yaml }) => !rulebook !== !yaml, 'Either choose a rulebook or paste your own, and not both.');
  return act(data, schema, async ({ rulebook, ...input }) => {
    redirect(indexPath(await addIndexFrom({ ...input, shipped: rulebook })));
  });
}

export async function runAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ indexId: hidden.optional() }), requestRun);
}
