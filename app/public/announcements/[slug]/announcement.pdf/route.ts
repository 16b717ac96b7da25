import { download, respondInPublic } from '@/app/_lib/respond';
import { languageOf } from '@/lib/wording/language';
import { announcementPaper } from '@/lib/workbench/views/public/papers';

export const GET = (request: Request, { params }: { params: Promise<{ slug: string }> }): Promise<Response> =>
  respondInPublic(
    request,
    ({ lang }) => languageOf(lang),
    async (reader, language) => download(await announcementPaper({ reader, ...(await params), language })),
  );
