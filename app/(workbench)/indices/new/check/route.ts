import { bodyOf } from '@/app/_lib/body';
import { first } from '@/app/_lib/guarded';
import { respondToPost } from '@/app/_lib/respond';
import { checkDraft } from '@/lib/workbench/decisions/rulebook/drafts';

export const POST = (request: Request): Promise<Response> =>
  respondToPost(request, (actor) =>
    checkDraft({
      actor,
      indexId: first(new URL(request.url).searchParams.get('index') ?? undefined),
      yaml: async () => (await bodyOf(request, 0.1)).toString(),
    }),
  );
