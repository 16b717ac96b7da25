import { z } from 'zod';
import { bodyOf } from '@/app/_lib/body';
import { hidden, storedNumber, valuesOf } from '@/app/_lib/fields';
import { respondToPost } from '@/app/_lib/respond';
import { invalid } from '@/lib/workbench/base/errors';
import { checkDraft } from '@/lib/workbench/views/indices/preview-draft';

const query = z.object({
  index: hidden.optional(),
  saveAs: z
    .string()
    .regex(/^[\w-]{16,40}$/)
    .optional(),
  basedOn: storedNumber.optional(),
});

export const POST = (request: Request): Promise<Response> =>
  respondToPost(request, (actor) => {
    const { data } = query.safeParse(valuesOf(new URL(request.url).searchParams));
    if (!data) throw invalid('Reload the page and try again.');
    const { index: indexId, ...saving } = data;
    return checkDraft({ actor, indexId, ...saving, yaml: async () => (await bodyOf(request, 0.1)).toString() });
  });
