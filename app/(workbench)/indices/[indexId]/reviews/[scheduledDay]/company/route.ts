import { respondWithJson } from '@/app/_lib/respond';
import type { ReviewRef } from '@/lib/workbench/record/reviews/stored-review';
import { viewCompany } from '@/lib/workbench/views/reviews/view-company';

export const GET = (request: Request, { params }: { params: Promise<ReviewRef> }): Promise<Response> =>
  respondWithJson(async (actor) =>
    viewCompany({ actor, ...(await params), securityId: new URL(request.url).searchParams.get('id') ?? '' }),
  );
