import { revalidatePath } from 'next/cache';
import { unstable_rethrow } from 'next/navigation';
import type { z } from 'zod';
import type { FormResult } from '@/components/ui/form';
import type { Person } from '@/lib/workbench/base/access';
import { databaseFault, isExpected } from '@/lib/workbench/base/errors';
import { log } from '@/lib/workbench/base/log';
import { currentPerson } from './auth';
import { problemsOf, valuesOf } from './fields';

/** Parses a form and runs one use case, whose refusal becomes the form's error. `work` may return a message. */
export async function handle<Input>(
  data: FormData,
  schema: z.ZodType<Input>,
  work: (input: Input) => Promise<string | void>,
): Promise<FormResult> {
  const parsed = schema.safeParse(valuesOf(data));
  if (!parsed.success) return { error: problemsOf(parsed.error) };
  try {
    return { message: (await work(parsed.data)) ?? undefined };
  } catch (error) {
    unstable_rethrow(error);
    if (isExpected(error)) return { error: error.message };
    log.error({ err: error }, 'an action failed');
    return {
      error:
        databaseFault(error) ?? 'Something went wrong on the server, and nothing was changed. Try again in a moment.',
    };
  }
}

/** The same for the person who is signed in. Once it is done, the page is shown as it now is. */
export async function act<Input>(
  data: FormData,
  schema: z.ZodType<Input>,
  work: (input: Input & { actor: Person }) => Promise<string | void>,
): Promise<FormResult> {
  const actor = await currentPerson();
  if (!actor) return { error: 'You are signed out. Sign in again in another tab, and then send this once more.' };
  const result = await handle(data, schema, (input) => work({ ...input, actor }));
  // Not `refresh`, which keeps what the browser has prefetched: a review's heading would go on showing its old status.
  if (!result.error) revalidatePath('/', 'layout');
  return result;
}
