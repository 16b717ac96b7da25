import type { ReactNode } from 'react';
import { formatMonth } from '@/lib/wording/format';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { reviewPath } from '@/lib/wording/paths';
import type { IndexView } from '@/lib/workbench/views/indices/view-index';
import { statusCell, type Column } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';

const COLUMNS: Column[] = [
  { key: 'review', header: 'Review' },
  { key: 'selectionDay', header: 'Selection day', kind: 'day' },
  { key: 'rebalanceDay', header: 'Rebalance day', kind: 'day' },
  { key: 'status', header: 'Status', kind: 'status' },
];

/** Open reviews, then the coming ones, then the past. */
export function Reviews({ view: { id, reviews, comingReviews } }: { view: IndexView }): ReactNode {
  const rowOf = (
    { scheduledDay, selectionDay, rebalanceDay }: IndexView['comingReviews'][number],
    status: keyof typeof PROPOSAL_STATUS,
  ) => {
    const tag = status === 'preview' ? 'coming' : status === 'in_effect' || status === 'lapsed' ? 'past' : 'open';
    const href =
      reviews && reviewPath(id, scheduledDay, status === 'preview' || status === 'draft' ? 'pool' : 'decision');
    const shown = status === 'preview' ? { label: 'Coming', tone: 'neutral' as const } : PROPOSAL_STATUS[status];
    return {
      id: scheduledDay,
      tags: [tag],
      cells: {
        review: { value: formatMonth(scheduledDay), href },
        selectionDay,
        rebalanceDay,
        status: statusCell(shown),
      },
    };
  };
  const all = [
    ...(reviews ?? []).map((review) => rowOf(review, review.status)),
    ...comingReviews.map((dates) => rowOf(dates, 'preview')),
  ];
  const filters = [
    { tag: 'open', label: 'Open' },
    { tag: 'coming', label: 'Coming' },
    { tag: 'past', label: 'Past' },
  ];
  const rows = filters.flatMap(({ tag }) => all.filter(({ tags }) => tags[0] === tag));
  return (
    <Card
      title="Reviews"
      hint={
        reviews && 'A review opens by itself on its selection day. Open a coming one to preview it on the latest data.'
      }
      flush
    >
      <DataTable
        name="reviews"
        label="reviews"
        columns={COLUMNS}
        rows={rows}
        filters={filters}
        empty="No review is open or scheduled"
      />
    </Card>
  );
}
