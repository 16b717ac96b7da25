import { respondWithFile } from '@/app/_lib/respond';
import { minutes } from '@/lib/workbench/reviews/papers';
import type { ReviewRef } from '@/lib/workbench/reviews/stored-review';

export const GET = (_request: Request, { params }: { params: Promise<ReviewRef> }): Promise<Response> =>
  respondWithFile(async (actor) => minutes({ actor, ...(await params) }));
