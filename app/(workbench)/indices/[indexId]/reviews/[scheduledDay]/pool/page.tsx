import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson, reviewRefOf, type ReviewPageProps } from '@/app/_lib/guarded';
import { CompanyDrawer } from '@/components/review/company-drawer';
import { Funnel } from '@/components/review/funnel';
import { POOL_FILTERS, poolTable } from '@/components/review/pool-columns';
import { TiltNotice } from '@/components/review/tilt-notice';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import { reviewPath } from '@/lib/wording/paths';
import { viewPool } from '@/lib/workbench/views/reviews/view-pool';

export const metadata: Metadata = { title: 'Pool' };

export default async function PoolPage({ params }: ReviewPageProps): Promise<ReactNode> {
  const ref = await reviewRefOf(params);
  const { rulebook, funnel, companies, tilt, problem } = await asPerson((actor) => viewPool({ actor, ...ref }));
  return (
    <>
      {problem && (
        <Notice tone="bad" title="The rules cannot be met">
          {problem}
        </Notice>
      )}
      {companies.length > 0 && <Funnel steps={funnel} />}
      {tilt && <TiltNotice tilt={tilt} />}
      <Card flush>
        <DataTable
          name="pool"
          label="the pool"
          {...poolTable(rulebook, companies)}
          filters={POOL_FILTERS}
          pageSize={50}
          empty="No company could be screened"
        />
      </Card>
      <CompanyDrawer source={reviewPath(ref.indexId, ref.scheduledDay, 'company')} />
    </>
  );
}
