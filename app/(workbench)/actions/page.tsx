import { Plus } from 'lucide-react';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson, dayIn, type Query } from '@/app/_lib/guarded';
import { submitImportedAction } from '@/app/actions/operations';
import { ActionCalendar } from '@/components/actions/action-calendar';
import { statusCell, type Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import { ACTION_NAMES } from '@/lib/wording/actions';
import { PROPOSAL_STATUS, type Status } from '@/lib/wording/labels';
import { amendActionPath, securityPath } from '@/lib/wording/paths';
import { viewActions, type ListedAction } from '@/lib/workbench/views/proposals/view-actions';

export const metadata: Metadata = { title: 'Corporate actions' };

const COLUMNS: Column[] = [
  { key: 'name', header: 'Company' },
  { key: 'day', header: 'Ex-date', kind: 'day', main: true },
  { key: 'type', header: 'Action', main: true },
  { key: 'terms', header: 'Terms', kind: 'prose' },
  { key: 'status', header: 'Status', kind: 'status' },
  { key: 'heldBy', header: 'Held by', beneath: true },
];

const STATUS: Record<ListedAction['status'], Status> = {
  imported: { label: 'Not approved', tone: 'warning' },
  submitted: PROPOSAL_STATUS.submitted,
  cancelling: { label: 'Cancellation proposed', tone: 'warning' },
  approved: PROPOSAL_STATUS.approved,
  cancelled: { label: 'Cancelled', tone: 'neutral' },
};

const FILTERS = [
  { tag: 'pressing', label: 'In an index, this fortnight' },
  { tag: 'unapproved', label: 'Not approved' },
  { tag: 'coming', label: 'Coming' },
  { tag: 'held', label: 'In an index' },
];

export default async function ActionsPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const wanted = dayIn((await searchParams).month);
  const view = await asPerson((actor) => viewActions({ actor, month: wanted }));
  const { actions, today = '', month, mayPropose } = view;
  const rows = actions.map(({ key, id, name, day, type, terms, status, awaits, isPressing, heldBy, proposalPath }) => ({
    id: key,
    tags: Object.entries({
      pressing: isPressing,
      unapproved: awaits || proposalPath,
      awaits,
      coming: day >= today,
      held: heldBy.length > 0,
    }).flatMap(([tag, has]) => (has ? tag : [])),
    cells: {
      name: { value: name, note: id, href: securityPath(id) },
      type: {
        value: ACTION_NAMES[type],
        href: proposalPath ?? (mayPropose && status !== 'cancelled' ? amendActionPath(key) : undefined),
      },
      ...{ day, terms, status: statusCell(STATUS[status]), heldBy: heldBy.join(', ') || 'In no index' },
    },
  }));
  return (
    <>
      <PageHeader
        title="Corporate actions"
        actions={
          mayPropose && (
            <LinkButton look="primary" href="/actions/new">
              <Plus aria-hidden /> Enter an action
            </LinkButton>
          )
        }
      >
        A second person approves each one before it reaches a live level. Open an action to amend or cancel it.
      </PageHeader>
      <Card title="Coming, then recent" flush>
        <DataTable
          name="actions"
          label="corporate actions"
          columns={COLUMNS}
          rows={rows}
          filters={FILTERS}
          opensOn="pressing"
          bulk={
            mayPropose
              ? { tag: 'awaits', action: submitImportedAction, verb: 'Submit', noun: 'imported action' }
              : undefined
          }
          empty="No action is coming, and there was none in the last three months"
        />
      </Card>
      {month && <ActionCalendar view={view} month={month} />}
    </>
  );
}
