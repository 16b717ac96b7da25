import { bodyOf } from '@/app/_lib/body';
import { numberIn } from '@/app/_lib/guarded';
import { respondToPost } from '@/app/_lib/respond';
import { previewTheme } from '@/lib/workbench/views/themes/preview-theme';

const MOST_SHOWN = 240;

export const POST = (request: Request): Promise<Response> =>
  respondToPost(request, (actor) => {
    const query = new URL(request.url).searchParams;
    return previewTheme({
      actor,
      themeId: query.get('theme') ?? undefined,
      find: query.get('find')?.slice(0, 200),
      shown: Math.min(numberIn(query.get('shown')), MOST_SHOWN),
      draft: async () => (await bodyOf(request, 0.1)).toString(),
    });
  });
