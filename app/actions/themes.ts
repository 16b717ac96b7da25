'use server';

import { redirect } from 'next/navigation';
import { z } from 'zod';
import { act } from '@/app/_lib/action';
import { follows, hidden, sourceFileOf, storedNumber, text, upload } from '@/app/_lib/fields';
import type { FormResult } from '@/components/ui/form';
import { proposalPath } from '@/lib/wording/paths';
import { proposeTheme } from '@/lib/workbench/decisions/theme/propose-theme';
import { proposeList } from '@/lib/workbench/decisions/theme-list/propose-list';
import { importVerdicts } from '@/lib/workbench/decisions/theme-list/verdict-file';

export async function proposeThemeAction(data: FormData): Promise<FormResult> {
  const draft = z
    .string('Reload the page and try again.')
    .max(100_000, 'The theme is too long. Take some phrases out.');
  const schema = z.object({
    themeId: hidden.optional(),
    draft,
    basedOn: storedNumber.optional(),
    note: text('the note').optional(),
    follows,
  });
  return act(data, schema, async (input) => redirect(proposalPath(await proposeTheme(input))));
}

export async function proposeListAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ themeId: hidden, follows }), async (input) =>
    redirect(proposalPath(await proposeList(input))),
  );
}

export async function importVerdictsAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ themeId: hidden, file: upload }), async ({ file, ...input }) =>
    importVerdicts({ ...input, file: await sourceFileOf(file) }),
  );
}
