import { download, noQuery, respondInPublic } from '@/app/_lib/respond';
import { publicDocument } from '@/lib/workbench/views/public/documents';

export const GET = (request: Request, { params }: { params: Promise<{ id: string }> }): Promise<Response> =>
  respondInPublic(request, noQuery, async (reader) => download(await publicDocument({ reader, ...(await params) })));
