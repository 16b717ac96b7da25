import { respondWithJson } from '@/app/_lib/respond';
import { viewTick } from '@/lib/workbench/running/intraday/indicative';

export const GET = (request: Request, { params }: { params: Promise<{ indexId: string }> }): Promise<Response> =>
  respondWithJson(async (actor) =>
    viewTick({
      actor,
      indexId: (await params).indexId,
      variant: new URL(request.url).searchParams.get('variant') ?? undefined,
    }),
  );
