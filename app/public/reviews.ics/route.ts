import { answerOf, respondInPublic } from '@/app/_lib/respond';
import { reviewCalendar } from '@/lib/workbench/views/public/review-calendar';

export const GET = (request: Request): Promise<Response> =>
  respondInPublic(request, async (_reader, { index }) =>
    answerOf(await reviewCalendar({ indexId: index }), 'text/calendar; charset=utf-8'),
  );
