import { Play } from 'lucide-react';
import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, first, type IndexPageProps } from '@/app/_lib/guarded';
import { runAction } from '@/app/actions/indices';
import { Components } from '@/components/index/components-card';
import { Decisions } from '@/components/index/decisions-card';
import { EvidenceCard } from '@/components/index/evidence-card';
import { IndexOverview } from '@/components/index/index-overview';
import { isBusy } from '@/components/index/indices-card';
import { Intraday } from '@/components/index/intraday';
import { Levels } from '@/components/index/levels-card';
import { ListingCard } from '@/components/index/listing-card';
import { OverlayWorkings } from '@/components/index/overlay-workings';
import { Reviews } from '@/components/index/reviews-card';
import { Rules } from '@/components/index/rules-card';
import { Badge } from '@/components/ui/badge';
import { LinkButton } from '@/components/ui/button';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { JobProgress } from '@/components/ui/progress';
import { isBasket } from '@/lib/engine/rulebook/kind';
import { formatDay } from '@/lib/wording/format';
import { RUN_STATUS } from '@/lib/wording/labels';
import { dayPath, indexPath, rulesPath } from '@/lib/wording/paths';
import { viewIndex } from '@/lib/workbench/views/indices/view-index';

export const metadata: Metadata = { title: 'Index' };

export default async function IndexPage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const view = await asPerson((actor) => viewIndex({ actor, indexId, variant: first(query.variant) }));
  const { rulebook, run, mayRun, mayPropose, workingDay, warnings, variant } = view;
  const path = indexPath(indexId);
  const inside = !!view.reviews;
  const busy = isBusy(run);
  const calculate = mayRun && (
    <Form action={runAction} done="The calculation has started." values={{ indexId }}>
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
        actions={
          <>
            {inside && isBasket(rulebook) && view.latest && (
              <LinkButton href={`${path}/contribution?variant=${variant}`} prefetch={false}>
                Contribution
              </LinkButton>
            )}
            <LinkButton href={rulesPath(indexId)} prefetch={false}>
              Rulebook
            </LinkButton>
            {mayPropose && (
              <LinkButton href={`${path}/propose`} prefetch={false}>
                Propose a change
              </LinkButton>
            )}
            {calculate}
          </>
        }
      >
        {rulebook.description} {run.status !== 'ended' && `Its working day is ${formatDay(workingDay)}.`}
      </PageHeader>
      {busy ? (
        <JobProgress message={run.message} done={run.done} total={run.total} unit="days" />
      ) : (
        run.message && (
          <Notice tone={RUN_STATUS[run.status].tone}>
            {run.message}{' '}
            {!!run.flags?.length && (
              <Link className="link" href={dayPath(indexId, workingDay)}>
                {run.status === 'held' ? 'Look at the flags' : 'See what is missing'}
              </Link>
            )}
          </Notice>
        )
      )}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      <IndexOverview facts={view} path={path}>
        {rulebook.intraday && run.status !== 'ended' && (
          <Intraday
            source={`${path}/intraday?variant=${variant}`}
            hours={rulebook.intraday}
            decimals={rulebook.decimals.level}
          />
        )}
      </IndexOverview>
      <OverlayWorkings view={view} />
      {isBasket(rulebook) && <Reviews view={view} />}
      <Decisions decisions={view.decisions} />
      <Components facts={view} detailed />
      <div className="grid items-start gap-4 xl:grid-cols-[1fr_26rem]">
        <div className="min-w-0 space-y-4">
          <Rules facts={view} />
          <ListingCard view={view} followed={await followedIn(query)} />{' '}
          {view.mayExport && view.latest && <EvidenceCard indexId={indexId} />}
        </div>
        <Levels facts={view} explained={inside} />
      </div>
    </>
  );
}
