import { respondWithFile } from '@/app/_lib/respond';
import { proposalMinutes } from '@/lib/workbench/views/proposals/minutes';

export const GET = (_request: Request, { params }: { params: Promise<{ proposalId: string }> }): Promise<Response> =>
  respondWithFile(async (actor) => proposalMinutes({ actor, ...(await params) }));
