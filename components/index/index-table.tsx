import type { ReactNode } from 'react';
import { variantsOf } from '@/lib/engine/rulebook/family';
import { listed } from '@/lib/wording/format';
import { RUN_STATUS, type Status } from '@/lib/wording/labels';
import type { RunProgress } from '@/lib/workbench/record/indices/stored-index';
import type { IndexSummary } from '@/lib/workbench/views/indices/index-facts';
import type { PublicState } from '@/lib/workbench/views/public/indices';
import { statusCell, type Column } from '../table/columns';
import { DataTable } from '../table/data-table';

interface Props {
  indices: readonly (IndexSummary & { run?: RunProgress; state?: PublicState })[];
  pathOf(indexId: string): string;
  empty: string;
}

const RETURNS = ['1 day', '1 month', 'Year to date', '1 year'];

export function IndexTable({ indices, pathOf, empty }: Props): ReactNode {
  const columns: Column[] = [
    { key: 'name', header: 'Index' },
    { key: 'level', header: 'Level', kind: 'number', padded: true, main: true },

    { key: 'day', header: 'As of', kind: 'day' },
    ...RETURNS.map((label): Column => ({ key: label, header: label, kind: 'change' })),
    ...(indices.some(({ run }) => run) ? [{ key: 'status', header: 'Status', kind: 'status' } as const] : []),
  ];
  const rows = indices.map(({ id, rulebook, latest, liveDate, performance, run, state }) => {
    const marks: Status[] = state ? [RUN_STATUS[state]] : [];
    if (rulebook.guideline) marks.push({ label: 'Not official', tone: 'neutral' });
    if (latest && latest.day < liveDate) marks.push({ label: 'Back-tested', tone: 'warning' });
    const returns = (performance?.returns ?? []).map(
      ({ label, value, backTested }) => [label, { value, footnote: backTested }] as const,
    );
    const cells = {
      ...Object.fromEntries(returns),
      name: { value: rulebook.name, href: pathOf(id), note: `${variantsOf(rulebook)[0]}, ${rulebook.currency}`, marks },
      level: latest?.level,
      day: latest?.day,
      status: run && statusCell(RUN_STATUS[run.status]),
    };
    return { id, cells };
  });
  const owners = [...new Set(indices.flatMap(({ rulebook }) => rulebook.guideline?.owner ?? []))];
  const notes = [
    indices.some(({ performance }) =>
      performance?.returns.some(({ label, backTested }) => backTested && RETURNS.includes(label)),
    ) && '* Partly or wholly back-tested.',
    owners.length > 0 &&
      `Levels marked as not official follow our reading of another administrator's guideline. We are not affiliated with ${listed(owners, 'or')}.`,
  ].filter(Boolean);

  return (
    <>
      <DataTable name="indices" label="indices" columns={columns} rows={rows} empty={empty} />
      {notes.length > 0 && <p className="border-t px-4 py-2 text-xs text-muted">{notes.join(' ')}</p>}
    </>
  );
}
