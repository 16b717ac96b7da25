import { answerOf, respondInPublic } from '@/app/_lib/respond';
import { languageOf } from '@/lib/wording/language';
import { announcementFeed } from '@/lib/workbench/views/public/feeds';

export const GET = (request: Request): Promise<Response> =>
  respondInPublic(
    request,
    ({ lang, index }) => ({ language: languageOf(lang), indexId: index }),
    async (_reader, asked) => answerOf(await announcementFeed(asked), 'application/atom+xml; charset=utf-8'),
  );
