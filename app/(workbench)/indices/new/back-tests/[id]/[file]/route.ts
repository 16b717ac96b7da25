import { respondWithFile } from '@/app/_lib/respond';
import { backTestFile } from '@/lib/workbench/views/indices/back-test-report';

export const GET = (_: Request, { params }: { params: Promise<{ id: string; file: string }> }): Promise<Response> =>
  respondWithFile(async (actor) => backTestFile({ actor, ...(await params) }));
