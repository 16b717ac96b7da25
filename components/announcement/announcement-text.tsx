import type { ReactNode } from 'react';
import { formatDay } from '@/lib/wording/format';
import type { AnnouncementFacts, Named, RebalanceFacts } from '@/lib/workbench/announcements/facts';
import type { Column } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';
import { Notice } from '../ui/notice';
import { SheetTables } from '../proposal/sheet';

const COLUMNS: Column[] = [
  { key: 'name', header: 'Company' },
  { key: 'id', header: 'Ticker' },
  { key: 'weight', header: 'Target weight', kind: 'percent', decimals: 4 },
];

function Names({ title, companies }: { title: string; companies: readonly Named[] }): ReactNode {
  return (
    <div>
      <h2 className="font-semibold">{title}</h2>
      <ul>
        {companies.map(({ id, name }) => (
          <li key={id}>
            {name} <span className="text-muted">({id})</span>
          </li>
        ))}
      </ul>
      {companies.length === 0 && <p className="text-muted">None</p>}
    </div>
  );
}

function Opening({ text }: { text: string }): ReactNode {
  return <p className="max-w-3xl text-[0.9375rem] leading-relaxed wrap-anywhere whitespace-pre-line">{text}</p>;
}

function Rebalance({ text, facts }: { text: string; facts: RebalanceFacts }): ReactNode {
  const { effectiveDay, phasedOver, additions, deletions, composition } = facts;
  return (
    <>
      <Card>
        <Opening text={text} />
        <p className="text-[0.9375rem] font-medium">
          The changes are effective at the open of {formatDay(effectiveDay)}
          {phasedOver && phasedOver > 1 ? `, and are phased in over ${phasedOver} calculation days` : ''}.
        </p>
        <div className="grid gap-4 border-t pt-3 sm:grid-cols-2">
          <Names title="Additions" companies={additions} />
          <Names title="Deletions" companies={deletions} />
        </div>
      </Card>
      <Card title="New composition" flush>
        <DataTable
          name="composition"
          label="the new composition"
          columns={COLUMNS}
          rows={composition.map((cells) => ({ id: cells.id, cells: { ...cells } }))}
          pageSize={50}
        />
      </Card>
    </>
  );
}

/** An announcement as the public reads it. */
export function AnnouncementText({ text, facts }: { text: string; facts: AnnouncementFacts }): ReactNode {
  return (
    <article className="min-w-0 space-y-4">
      {facts.kind === 'rebalance' ? (
        <Rebalance text={text} facts={facts} />
      ) : (
        <>
          <Card>
            <Opening text={text} />
          </Card>
          <SheetTables tables={facts.tables} />
        </>
      )}
      {facts.disclaimer && <Notice>{facts.disclaimer}</Notice>}
    </article>
  );
}
