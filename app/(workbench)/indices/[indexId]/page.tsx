import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { Play } from 'lucide-react';
import { asPerson, first, type Query } from '@/app/_lib/guarded';
import { runAction } from '@/app/actions/indices';
import { Components } from '@/components/index/components-card';
import { IndexOverview } from '@/components/index/index-overview';
import { isBusy } from '@/components/index/indices-card';
import { Levels } from '@/components/index/levels-card';
import { OverlayWorkings } from '@/components/index/overlay-workings';
import { Reviews } from '@/components/index/reviews-card';
import { Rules } from '@/components/index/rules-card';
import { RunProgress } from '@/components/index/run-progress';
import { Badge } from '@/components/ui/badge';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { isBasket } from '@/lib/engine/rulebook/schema';
import { formatDay } from '@/lib/wording/format';
import { RUN_STATUS } from '@/lib/wording/labels';
import { indexPath } from '@/lib/wording/paths';
import { viewIndex } from '@/lib/workbench/indices/view-index';

export const metadata: Metadata = { title: 'Index' };

export default async function IndexPage({
  params,
  searchParams,
}: {
  params: Promise<{ indexId: string }>;
  searchParams: Query;
}): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const view = await asPerson((actor) => viewIndex({ actor, indexId, variant: first(query.variant) }));
  const { rulebook, run, mayRun, workingDay, warnings } = view;
  const busy = isBusy(run);
  const calculate = mayRun && (
    <Form action={runAction} values={{ indexId }}>
      <Submit look="secondary" disabled={busy}>
        <Play aria-hidden /> Calculate
      </Submit>
    </Form>
  );
  return (
    <>
      <PageHeader
        title={rulebook.name}
        back={{ href: '/indices', label: 'Indices' }}
        status={<Badge {...RUN_STATUS[run.status]} />}
        actions={calculate}
      >
        {rulebook.description} {run.status !== 'ended' && `Its working day is ${formatDay(workingDay)}.`}
      </PageHeader>
      {busy ? (
        <RunProgress run={run} />
      ) : (
        run.message && <Notice tone={RUN_STATUS[run.status].tone}>{run.message}</Notice>
      )}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <IndexOverview facts={view} path={indexPath(indexId)} />
      <OverlayWorkings view={view} />
      {isBasket(rulebook) && <Reviews view={view} />}
      <Components facts={view} detailed />
      <div className="grid items-start gap-4 xl:grid-cols-[1fr_26rem]">
        <Rules facts={view} />
        <Levels facts={view} />
      </div>
    </>
  );
}
