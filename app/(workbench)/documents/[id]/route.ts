import { numberIn } from '@/app/_lib/guarded';
import { respondWithFile } from '@/app/_lib/respond';
import { readDocument } from '@/lib/workbench/decisions/relevance/documents';

export const GET = (_request: Request, { params }: { params: Promise<{ id: string }> }): Promise<Response> =>
  respondWithFile(async (actor) => readDocument({ actor, id: numberIn((await params).id) }));
