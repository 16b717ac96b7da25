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
import { Form, Submit } from '@/components/ui/form';
import { PageHeader } from '@/components/ui/page-header';
import { ACTION_NAMES } from '@/lib/wording/actions';
import { plural } from '@/lib/wording/format';
import { PROPOSAL_STATUS, type Status } from '@/lib/wording/labels';
import { amendActionPath } from '@/lib/wording/paths';
import { viewActions, type ListedAction } from '@/lib/workbench/views/proposals/view-actions';

export const metadata: Metadata = { title: 'Corporate actions' };

const COLUMNS: Column[] = [
  { key: 'name', header: 'Company' },
  { key: 'day', header: 'Ex-date', kind: 'day' },
  { key: 'type', header: 'Action' },
  { key: 'terms', header: 'Terms', kind: 'prose' },
  { key: 'status', header: 'Status', kind: 'status' },
  { key: 'heldBy', header: 'Held by', beneath: true },
];

const STATUS: Record<ListedAction['status'], Status> = {
  imported: { label: 'Not approved', tone: 'warning' },
  submitted: PROPOSAL_STATUS.submitted,
  approved: PROPOSAL_STATUS.approved,
  cancelled: { label: 'Cancelled', tone: 'neutral' },
};

const FILTERS = [
  { tag: 'coming', label: 'Coming' },
  { tag: 'held', label: 'In an index' },
  { tag: 'imported', label: 'Not approved' },
];

export default async function ActionsPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const wanted = dayIn((await searchParams).month);
  const view = await asPerson((actor) => viewActions({ actor, month: wanted }));
  const { actions, today = '', month, awaiting, mayPropose } = view;
  const rows = actions.map(({ key, id, name, day, type, terms, status, heldBy, proposalPath }) => ({
    id: key,
    tags: [status, day >= today ? 'coming' : 'past', heldBy.length > 0 ? 'held' : 'unheld'],
    cells: {
      name: {
        value: name,
        note: id,
        href: proposalPath ?? (mayPropose && status !== 'cancelled' ? amendActionPath(key) : undefined),
      },
      ...{
        day,
        type: ACTION_NAMES[type],
        terms,
        status: statusCell(STATUS[status]),
        heldBy: heldBy.join(', ') || 'In no index',
      },
    },
  }));
  const buttons = mayPropose && (
    <>
      {awaiting > 0 && (
        <Form action={submitImportedAction}>
          <Submit look="secondary">Submit {plural(awaiting, 'imported action')}</Submit>
        </Form>
      )}
      <LinkButton look="primary" href="/actions/new">
        <Plus aria-hidden /> Enter an action
      </LinkButton>
    </>
  );
  return (
    <>
      <PageHeader title="Corporate actions" actions={buttons}>
        A second person approves each one before it reaches a live level. Choose a company to amend or cancel its
        action.
      </PageHeader>
      <Card title="Coming, then recent" flush>
        <DataTable
          name="actions"
          label="corporate actions"
          columns={COLUMNS}
          rows={rows}
          filters={FILTERS}
          empty="No action is coming, and there was none in the last three months"
        />
      </Card>
      {month && <ActionCalendar view={view} month={month} />}
    </>
  );
}
