import { Play } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { runAction } from '@/app/actions/indices';
import { Badge } from '@/components/ui/badge';
import { LinkButton } from '@/components/ui/button';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { JobProgress } from '@/components/ui/progress';
import { isBasket } from '@/lib/engine/rulebook/kind';
import { formatDay } from '@/lib/wording/format';
import { RUN_STATUS } from '@/lib/wording/labels';
import { dayPath, eventFormPath, indexPath } from '@/lib/wording/paths';
import type { IndexView } from '@/lib/workbench/views/indices/view-index';
import { IndexTabs, type IndexTab } from './index-tabs';
import { isBusy } from './indices-card';

export function tabsOf({ rulebook, reviews, latest }: IndexView): IndexTab[] {
  const own: IndexTab[] = isBasket(rulebook)
    ? ['composition', 'returns', ...(reviews && latest ? ['contribution' as const] : [])]
    : ['workings', 'returns'];
  return ['overview', ...own, 'levels', 'decisions', 'rules', 'listing'];
}

/** Above each of an index's tabs in the workbench: its name, how its calculation stands, and what can be done with it. */
export function IndexHeading({
  view,
  current,
  against,
}: {
  view: IndexView;
  current: IndexTab;
  against?: string;
}): ReactNode {
  const { id: indexId, rulebook, run, mayRun, mayPropose, workingDay } = view;
  const busy = isBusy(run);
  return (
    <>
      <PageHeader
        title={rulebook.name}
        back={{ href: '/indices', label: 'Indices' }}
        status={<Badge {...RUN_STATUS[run.status]} />}
        actions={
          <>
            {mayPropose && (
              <LinkButton href={eventFormPath(indexId)} prefetch={false}>
                Propose a change
              </LinkButton>
            )}
            {mayRun && (
              <Form action={runAction} done="The calculation has started." values={{ indexId }}>
                <Submit look="secondary" disabled={busy}>
                  <Play aria-hidden /> Calculate
                </Submit>
              </Form>
            )}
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
      <IndexTabs facts={view} path={indexPath(indexId)} tabs={tabsOf(view)} {...{ current, against }} />
    </>
  );
}
