import { respondWithFile } from '@/app/_lib/respond';
import type { ReviewRef } from '@/lib/workbench/record/reviews/stored-review';
import { reviewWorkbook } from '@/lib/workbench/views/reviews/workbook';

export const GET = (_request: Request, { params }: { params: Promise<ReviewRef> }): Promise<Response> =>
  respondWithFile(async (actor) => reviewWorkbook({ actor, ...(await params) }));
