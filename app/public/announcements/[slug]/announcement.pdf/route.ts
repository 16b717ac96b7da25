import { download, respondInPublic } from '@/app/_lib/respond';
import { languageOf } from '@/lib/wording/language';
import { announcementPaper } from '@/lib/workbench/views/public/papers';

export const GET = (request: Request, { params }: { params: Promise<{ slug: string }> }): Promise<Response> =>
  respondInPublic(request, async (reader, { lang }) =>
    download(await announcementPaper({ reader, ...(await params), language: languageOf(lang) })),
  );
