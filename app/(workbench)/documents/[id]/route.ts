import { respondWithFile } from '@/app/_lib/respond';
import { readDocument } from '@/lib/workbench/relevance/documents';

export const GET = (_request: Request, { params }: { params: Promise<{ id: string }> }): Promise<Response> =>
  respondWithFile(async (actor) => readDocument({ actor, id: Number(/^\d{1,9}$/.exec((await params).id)?.[0] ?? 0) }));
