import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson, first, reviewRefOf, type ReviewPageProps } from '@/app/_lib/guarded';
import { Breakdowns } from '@/components/charts/breakdowns';
import { SheetTables } from '@/components/proposal/sheet';
import { Capping } from '@/components/review/capping';
import { CompanyDrawer } from '@/components/review/company-drawer';
import { Updates } from '@/components/review/decision';
import { Exceptions, Problem } from '@/components/review/exceptions';
import { WeightSummary } from '@/components/review/weight-summary';
import { PhasePath, WeightsTable } from '@/components/review/weights-table';
import { reviewPath } from '@/lib/wording/paths';
import { viewWeights } from '@/lib/workbench/views/reviews/view-weights';

export const metadata: Metadata = { title: 'Weights' };

/** In millions of the index currency. */
const USUAL_FUND = 500;
const LARGEST_FUND = 1e9;

export default async function WeightsPage({ params, searchParams }: ReviewPageProps): Promise<ReactNode> {
  const ref = await reviewRefOf(params);
  const view = await asPerson((actor) => viewWeights({ actor, ...ref }));
  const { analysis, rulebook, passes } = view;
  const fund = Number(first((await searchParams).fund));
  return (
    <>
      {analysis ? (
        <>
          <WeightSummary summary={analysis.summary} />
          <Updates updates={view.updates} />
          {analysis.limits && <SheetTables tables={[analysis.limits]} />}
          <Capping lines={analysis.lines} passes={passes} excess={view.excess} rulebook={rulebook} />
          <WeightsTable
            lines={analysis.lines}
            rulebook={rulebook}
            fund={fund > 0 && fund <= LARGEST_FUND ? fund : USUAL_FUND}
          />
          <Breakdowns lines={analysis.lines} />
          <PhasePath analysis={analysis} />
        </>
      ) : (
        <Problem view={view} review={ref} />
      )}
      <Exceptions view={view} review={ref} />
      <CompanyDrawer source={reviewPath(ref.indexId, ref.scheduledDay, 'company')} />
    </>
  );
}
