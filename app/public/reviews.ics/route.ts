import { answerOf, respondInPublic } from '@/app/_lib/respond';
import { reviewCalendar } from '@/lib/workbench/views/public/review-calendar';

export const GET = (request: Request): Promise<Response> =>
  respondInPublic(
    request,
    ({ index }) => index,
    async (_reader, indexId) => answerOf(await reviewCalendar({ indexId }), 'text/calendar; charset=utf-8'),
  );
