import { answerOf, respondInPublic } from '@/app/_lib/respond';
import { languageOf } from '@/lib/wording/language';
import { announcementFeed } from '@/lib/workbench/views/public/feeds';

export const GET = (request: Request): Promise<Response> =>
  respondInPublic(request, async (_reader, { lang, index }) =>
    answerOf(
      await announcementFeed({ language: languageOf(lang), indexId: index }),
      'application/atom+xml; charset=utf-8',
    ),
  );
