import { respondWithJson } from '@/app/_lib/respond';
import { search } from '@/lib/workbench/views/search';

export const GET = (request: Request): Promise<Response> =>
  respondWithJson((actor) =>
    search({ actor, query: (new URL(request.url).searchParams.get('q') ?? '').slice(0, 200) }),
  );
