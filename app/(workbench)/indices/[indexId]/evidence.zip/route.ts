import * as z from 'zod';
import { day, problemsOf, valuesOf } from '@/app/_lib/fields';
import { respondWithFile } from '@/app/_lib/respond';
import { invalid } from '@/lib/workbench/base/errors';
import { exportPack } from '@/lib/workbench/views/evidence/export-pack';

const period = z.object({
  from: day('the first day').optional(),
  to: day('the last day').optional(),
  scheduledDay: day('the review').optional(),
});

export const GET = (request: Request, { params }: { params: Promise<{ indexId: string }> }): Promise<Response> =>
  respondWithFile(async (actor) => {
    const { data, error } = period.safeParse(valuesOf(new URL(request.url).searchParams));
    if (error) throw invalid(problemsOf(error));
    return exportPack({ actor, indexId: (await params).indexId, ...data });
  });
