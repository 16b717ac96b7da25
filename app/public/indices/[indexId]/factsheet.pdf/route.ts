import { download, respondInPublic } from '@/app/_lib/respond';
import { factsheet } from '@/lib/workbench/views/public/factsheet';

export const GET = (request: Request, { params }: { params: Promise<{ indexId: string }> }): Promise<Response> =>
  respondInPublic(
    request,
    ({ variant }) => variant,
    async (reader, variant) => download(await factsheet({ reader, ...(await params), variant })),
  );
