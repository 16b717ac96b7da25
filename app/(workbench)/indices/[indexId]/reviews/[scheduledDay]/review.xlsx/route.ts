import { respondWithFile } from '@/app/_lib/respond';
import { reviewWorkbook } from '@/lib/workbench/reviews/workbook';
import type { ReviewRef } from '@/lib/workbench/reviews/stored-review';

export const GET = (_request: Request, { params }: { params: Promise<ReviewRef> }): Promise<Response> =>
  respondWithFile(async (actor) => reviewWorkbook({ actor, ...(await params) }));
