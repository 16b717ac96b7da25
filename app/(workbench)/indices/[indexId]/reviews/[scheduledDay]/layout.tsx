import type { ReactNode } from 'react';
import { asPerson, reviewRefOf } from '@/app/_lib/guarded';
import { JourneyLine } from '@/components/review/journey-line';
import { Badge } from '@/components/ui/badge';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { Tabs } from '@/components/ui/tabs';
import { capitalised, formatDay } from '@/lib/wording/format';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { indexPath, reviewPath, type ReviewScreen } from '@/lib/wording/paths';
import type { ReviewRef } from '@/lib/workbench/record/reviews/stored-review';
import { viewJourney } from '@/lib/workbench/views/reviews/journey';

export default async function ReviewLayout({
  params,
  children,
}: {
  params: Promise<ReviewRef>;
  children: ReactNode;
}): Promise<ReactNode> {
  const ref = await reviewRefOf(params);
  const { title, status, rulebook, selectionDay, rebalanceDay, hasTheme, ...journey } = await asPerson((actor) =>
    viewJourney({ actor, ...ref }),
  );
  const screens = (['pool', 'relevance', 'weights', 'what-if', 'decision'] satisfies ReviewScreen[]).filter(
    (screen) => (screen !== 'relevance' || hasTheme) && (screen !== 'what-if' || rulebook.kind === 'basket'),
  );
  return (
    <>
      <PageHeader
        title={title}
        back={{ href: indexPath(ref.indexId), label: rulebook.name }}
        status={<Badge {...PROPOSAL_STATUS[status]} />}
      >
        <span className="max-sm:hidden">
          Selected on the data of {formatDay(selectionDay)}, for the close of {formatDay(rebalanceDay)}.
        </span>
      </PageHeader>
      {status === 'preview' && (
        <Notice>
          This is a preview on the latest data, and counts for nothing. The review opens by itself on its selection day.
        </Notice>
      )}
      {status === 'overdue' && (
        <Notice tone="bad">
          It was not approved by its rebalance day, so the old composition stays. Submit it with a new day.
        </Notice>
      )}
      <JourneyLine journey={journey} />
      <Tabs
        label="Review"
        tabs={screens.map((screen) => ({
          href: reviewPath(ref.indexId, ref.scheduledDay, screen),
          label: capitalised(screen),
        }))}
      />
      {children}
    </>
  );
}
