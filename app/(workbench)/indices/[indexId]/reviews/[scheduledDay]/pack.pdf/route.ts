import { respondWithFile } from '@/app/_lib/respond';
import type { ReviewRef } from '@/lib/workbench/record/reviews/stored-review';
import { committeePack } from '@/lib/workbench/views/reviews/committee-pack';

export const GET = (_request: Request, { params }: { params: Promise<ReviewRef> }): Promise<Response> =>
  respondWithFile(async (actor) => committeePack({ actor, ...(await params) }));
