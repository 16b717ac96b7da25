import type { Metadata } from 'next';
import { notFound } from 'next/navigation';
import type { ReactNode } from 'react';
import { asPerson, dayIn, first, type Query } from '@/app/_lib/guarded';
import { Explanation } from '@/components/day/explanation';
import { HeldDay, OverrideCard } from '@/components/day/flags';
import { Badge } from '@/components/ui/badge';
import { LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Empty } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { Tabs } from '@/components/ui/tabs';
import { variantsOf } from '@/lib/engine/rulebook/family';
import { formatDay } from '@/lib/wording/format';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { dayPath, indexPath } from '@/lib/wording/paths';
import { notOfficial, variantName } from '@/lib/wording/rulebook';
import { viewDay } from '@/lib/workbench/views/indices/view-day';

export const metadata: Metadata = { title: 'Day' };

export default async function DayPage({
  params,
  searchParams,
}: {
  params: Promise<{ indexId: string; day: string }>;
  searchParams: Query;
}): Promise<ReactNode> {
  const [{ indexId, day: given }, query] = await Promise.all([params, searchParams]);
  const day = dayIn(given) ?? notFound();
  const view = await asPerson((actor) => viewDay({ actor, indexId, day, variant: first(query.variant) }));
  const { rulebook, variant, previousDay, nextDay, held, revisions, backTested, basket, mayAct } = view;
  const turn = (to: string | undefined, label: string): ReactNode =>
    to && (
      <LinkButton href={`${dayPath(indexId, to)}?variant=${variant}`} prefetch={false}>
        {label}
      </LinkButton>
    );
  const status = held ? (
    <Badge {...PROPOSAL_STATUS[held.flags.some(({ awaited }) => awaited) ? 'incomplete' : 'held']} />
  ) : (
    backTested && <Badge label="Back-tested" tone="warning" />
  );
  const variants = variantsOf(rulebook);
  return (
    <>
      <PageHeader
        title={`${rulebook.name}, ${formatDay(day)}`}
        back={{ href: indexPath(indexId), label: rulebook.name }}
        status={status}
        actions={
          <>
            {turn(previousDay, 'Day before')}
            {turn(nextDay, 'Day after')}
          </>
        }
      >
        Under version {view.rulebookVersion} of the rules. {notOfficial(rulebook)}
      </PageHeader>
      {revisions.length > 0 ? (
        <>
          {variants.length > 1 && (
            <Tabs
              label="Variant"
              tabs={variants.map((each) => ({
                href: `${dayPath(indexId, day)}?variant=${each}`,
                label: variantName(rulebook, each),
                current: each === variant,
              }))}
            />
          )}
          <Explanation view={view} />
          {mayAct && !backTested && (
            <div className="max-w-2xl">
              <OverrideCard
                day={day}
                companies={
                  basket?.positions.map(({ id, name, ticker, currency }) => ({
                    id,
                    name,
                    note: `${ticker}, ${currency}`,
                    codes: `${id} ${ticker}`,
                  })) ?? []
                }
              />
            </div>
          )}
        </>
      ) : held ? (
        <HeldDay view={view} held={held} />
      ) : (
        <Card>
          <Empty title="This day has no level yet">{view.waiting ?? "It is the index's working day."}</Empty>
        </Card>
      )}
    </>
  );
}
