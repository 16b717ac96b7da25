import Link from 'next/link';
import type { ReactNode } from 'react';
import { Shares } from '@/components/charts/breakdowns';
import { Badge } from '@/components/ui/badge';
import { Card } from '@/components/ui/card';
import { Change, Facts } from '@/components/ui/figures';
import { formatDay, formatMonth, formatNumber } from '@/lib/wording/format';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { reviewPath, securityPath, withQuery } from '@/lib/wording/paths';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';
import type { IndexView } from '@/lib/workbench/views/indices/view-index';

const LARGEST = 10;
const YEARS = 6;

const more = (href: string, text: string): ReactNode => (
  <Link className="link print:hidden" href={href} prefetch={false}>
    {text}
  </Link>
);

/** The next review that is open, or else to come. */
export function NextReview({ view: { id, reviews, comingReviews } }: { view: IndexView }): ReactNode {
  const open = reviews?.findLast(({ status }) => status !== 'in_effect' && status !== 'lapsed');
  const next = open ?? comingReviews.at(0);
  return (
    next && (
      <Card
        title={`${formatMonth(next.scheduledDay)} review`}
        actions={
          reviews &&
          more(reviewPath(id, next.scheduledDay, open ? 'decision' : 'pool'), open ? 'Open it' : 'Preview it')
        }
      >
        <Facts
          facts={[
            {
              label: 'Status',
              value: <Badge {...(open ? PROPOSAL_STATUS[open.status] : { label: 'Coming', tone: 'neutral' })} />,
            },
            { label: 'Selection day', value: formatDay(next.selectionDay) },
            { label: 'Rebalance day', value: formatDay(next.rebalanceDay) },
          ]}
        />
      </Card>
    )
  );
}

/** Under the chart: a little of each other tab. `linked` leads to each company's page. */
export function Glance({
  facts,
  path,
  linked,
  children,
}: {
  facts: IndexFacts;
  path: string;
  linked?: boolean;
  children: ReactNode;
}): ReactNode {
  const { components, variant } = facts;
  const largest = components.toSorted((a, b) => Number(b.weight) - Number(a.weight)).slice(0, LARGEST);
  const years = facts.years.slice(0, YEARS);
  return (
    <div className="grid items-start gap-4 md:grid-cols-2 xl:grid-cols-3 print:grid-cols-3">
      {largest.length > 0 && (
        <Card
          title="Largest components"
          actions={more(withQuery(path, { tab: 'composition', variant }), `All ${formatNumber(components.length)}`)}
        >
          <Shares
            shares={largest.map(({ id, name, weight }) => ({
              name,
              share: Number(weight),
              href: linked ? securityPath(id) : undefined,
            }))}
            decimals={2}
          />
        </Card>
      )}
      {years.length > 0 && (
        <Card
          title="Calendar years"
          actions={more(withQuery(path, { tab: 'returns', variant }), 'Months, and comparisons')}
        >
          <Facts
            facts={years.map((year) => ({
              label: `${year.label}${year.backTested ? ' *' : ''}`,
              value: <Change value={year.value} />,
            }))}
          />
        </Card>
      )}
      {children}
    </div>
  );
}
