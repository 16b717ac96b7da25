import { answerOf, noQuery, respondInPublic } from '@/app/_lib/respond';
import { notFound } from '@/lib/workbench/base/errors';
import { siteOf } from '@/lib/workbench/record/announcements/site';

export const GET = (request: Request): Promise<Response> =>
  respondInPublic(request, noQuery, async () => {
    const { logo } = await siteOf();
    if (!logo) throw notFound('There is no logo.');
    return answerOf(logo, 'image/png');
  });
