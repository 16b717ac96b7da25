import { respondWithFile } from '@/app/_lib/respond';
import { readAttachment } from '@/lib/workbench/views/proposals/view-proposal';

export const GET = (_request: Request, { params }: { params: Promise<{ proposalId: string }> }): Promise<Response> =>
  respondWithFile(async (actor) => readAttachment({ actor, ...(await params) }));
