'use client';

import clsx from 'clsx';
import { ArrowDown, ArrowUp } from 'lucide-react';
import { useSearchParams } from 'next/navigation';
import { useMemo, useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Empty } from '@/components/ui/notice';
import { saveFile } from '@/components/ui/transfer';
import { setUrlState, urlStateNow } from '@/components/ui/use-url-state';
import { toCsv } from '@/lib/files/csv-out';
import { formatNumber } from '@/lib/wording/format';
import { BulkBar, type Bulk } from './bulk-bar';
import { cellOf, exported, headerOf, isNumeric, rowsOfJson, sparest, type Column, type Row } from './columns';
import { PADDING, TableRow } from './table-row';
import { Pages, Toolbar, type TableFilter } from './toolbar';
import { useFit } from './use-fit';
import { useRows } from './use-rows';

export interface TableProps {
  /** Prefixes its state in the address, and names its export. */
  name: string;
  label: string;
  columns: readonly Column[];
  rows: readonly Row[];
  /** Offered as chips. `NAME.show` in the address picks any tag, whether or not it has one. */
  filters?: readonly TableFilter[];
  /** The filter that it opens with. */
  opensOn?: string;
  /** For a list that is too long to be shown whole. */
  pageSize?: number;
  bulk?: Bulk;
  empty?: string;
}

/** So few rows are taken in at a glance, and need no tools. */
const FEW = 5;
const SEARCHED_FROM = 12;
const LONGEST_WHOLE = 60;
const MOST_PRINTED = 1000;
/** In the address, for no filter on a table that opens with one. */
const ALL = 'all';

function Head({ column, sort, onSort }: { column: Column; sort?: string; onSort(sort?: string): void }): ReactNode {
  const { key, header, unit } = column;
  const order = sort === key ? 'ascending' : sort === `-${key}` ? 'descending' : undefined;
  const [first, second] = isNumeric(column) ? [`-${key}`, key] : [key, `-${key}`];
  const Arrow = order === 'ascending' ? ArrowUp : ArrowDown;
  return (
    <th
      scope="col"
      aria-sort={order}
      data-column={key}
      className={clsx(PADDING, 'align-bottom', isNumeric(column) ? 'text-right' : 'text-left')}
    >
      <button
        type="button"
        onClick={() => onSort(sort === first ? second : sort === second ? undefined : first)}
        className="min-w-6 cursor-pointer py-2 [text-align:inherit] text-xs font-semibold text-muted -outline-offset-2 hover:text-ink print:hidden"
      >
        {header}
        {order && <Arrow aria-hidden className="ml-0.5 inline size-3.5" />}
        {unit && <span className="block font-normal whitespace-pre-line">{unit}</span>}
      </button>
      {/* A browser repeats the head on each page, but leaves its buttons blank there. */}
      <span className="hidden py-2 text-xs font-semibold text-muted print:block">{headerOf(column)}</span>
    </th>
  );
}

function FilledTable({
  name,
  label,
  columns,
  rows,
  filters = [],
  opensOn,
  pageSize = 25,
  bulk,
}: TableProps): ReactNode {
  const address = useSearchParams();
  const [sort, given = opensOn, page, q = '', picked] = ['sort', 'show', 'page', 'q', 'columns'].map(
    (key) => address.get(`${name}.${key}`) ?? undefined,
  );
  const show = given === ALL ? undefined : given;
  const [query, setQuery] = useState(q);
  const [ticked, setTicked] = useState<ReadonlySet<string>>(new Set());
  const set = (changes: Record<string, string | undefined>): void =>
    setUrlState(
      Object.fromEntries(
        Object.entries({ page: undefined, ...changes }).map(([key, value]) => [`${name}.${key}`, value]),
      ),
    );
  const matching = useRows(columns, rows, { show, query, sort });

  // The reader's own choice: keys to show, and after a minus those to leave out.
  const choices = picked?.split(' ') ?? [];
  const [first, ...others] = columns.filter(({ beneath }) => !beneath);
  const wanted = others.filter(({ key, detail }) => choices.includes(key) || !(detail || choices.includes(`-${key}`)));
  const { box, folded, fits, printing } = useFit(
    sparest(wanted.filter(({ key }) => !choices.includes(key) && key !== sort?.replace(/^-/, ''))),
  );
  const across = [first, ...wanted.filter(({ key }) => !folded.includes(key))];
  const detail = others.filter((column) => !across.includes(column));

  const size = printing ? MOST_PRINTED : matching.length > LONGEST_WHOLE ? pageSize : LONGEST_WHOLE;
  const pages = Math.max(1, Math.ceil(matching.length / size));
  const current = printing ? 1 : Math.min(Math.max(Math.trunc(Number(page)) || 1, 1), pages);

  // What a filter hides is never acted on.
  const tickable = bulk ? matching.filter(({ tags }) => tags?.includes(bulk.tag)).map(({ id }) => id) : [];
  const chosen = tickable.filter((id) => ticked.has(id));
  const tick = (text: string, ids: readonly string[], checked: boolean): ReactNode => (
    <input
      type="checkbox"
      aria-label={text}
      checked={checked}
      onChange={() => setTicked(new Set(checked ? [...ticked].filter((id) => !ids.includes(id)) : [...ticked, ...ids]))}
      className="block"
    />
  );

  return (
    <div>
      {(rows.length > FEW || show || query || picked) && (
        <Toolbar
          {...{ label, rows, filters, show }}
          matching={matching.length}
          query={rows.length >= SEARCHED_FROM || query ? query : undefined}
          columns={others.map((column) => ({ ...column, shown: across.includes(column) }))}
          onQuery={(text) => {
            setQuery(text);
            set({ q: text });
          }}
          onShow={(tag) => set({ show: tag ?? (opensOn && ALL) })}
          onColumn={(key, on) => {
            const kept =
              urlStateNow(`${name}.columns`)
                ?.split(' ')
                .filter((each) => each !== key && each !== `-${key}`) ?? [];
            set({ page, columns: [...kept, on ? key : `-${key}`].join(' ') });
          }}
          onUsualColumns={picked ? () => set({ page, columns: undefined }) : undefined}
          // The mark tells a spreadsheet that the file is UTF-8.
          onExport={() =>
            saveFile(`${name}.csv`, new Blob(['\uFEFF', toCsv(exported(columns, matching))], { type: 'text/csv' }))
          }
        />
      )}
      {bulk && tickable.length > 0 && <BulkBar bulk={bulk} ids={chosen} />}

      {/* A box that scrolls would keep the head to itself, so it does only where it must. */}
      <div
        ref={box}
        role="group"
        aria-label={label}
        tabIndex={fits ? undefined : 0}
        className={clsx('relative rounded-[inherit] -outline-offset-2', fits ? 'overflow-x-clip' : 'overflow-x-auto')}
      >
        <table className="w-full text-[0.8125rem]">
          <caption className="sr-only">{label}</caption>
          <thead className="sticky top-0 z-[1] bg-page shadow-[0_1px_var(--color-line)] print:static">
            <tr>
              {tickable.length > 0 && (
                <td className="pb-2 pl-4 align-bottom print:hidden">
                  {tick(`Tick all ${tickable.length}`, tickable, chosen.length === tickable.length)}
                </td>
              )}
              {across.map((column) => (
                <Head key={column.key} column={column} sort={sort} onSort={(next) => set({ sort: next })} />
              ))}
              {detail.length > 0 && <td className="print:hidden" />}
            </tr>
          </thead>
          <tbody>
            {matching.slice((current - 1) * size, current * size).map((row, place) => (
              <TableRow
                key={place}
                {...{ row, across, detail }}
                beneath={columns.find(({ beneath }) => beneath)}
                tick={
                  bulk && tickable.length > 0
                    ? !!row.tags?.includes(bulk.tag) &&
                      tick(
                        `Tick ${across
                          .slice(0, 3)
                          .map(({ key }) => cellOf(row, key).value)
                          .join(', ')}`,
                        [row.id],
                        ticked.has(row.id),
                      )
                    : undefined
                }
              />
            ))}
          </tbody>
        </table>
      </div>
      {matching.length === 0 && (
        <Empty title="No row matches">
          {show ? (
            <Button onClick={() => set({ show: opensOn && ALL })}>Show all {formatNumber(rows.length)}</Button>
          ) : (
            'Clear the filter to see them all.'
          )}
        </Empty>
      )}
      {pages > 1 && <Pages label={label} page={current} pages={pages} onTurn={(next) => set({ page: String(next) })} />}
    </div>
  );
}

/**
 * The one data table: it sorts, filters, pages and exports, and keeps its state in the address. Columns that do not fit
 * open from the row.
 */
export function Table({ empty = 'Nothing here yet', ...props }: TableProps): ReactNode {
  return props.rows.length > 0 ? <FilledTable {...props} /> : <Empty title={empty} />;
}

export function TableOfJson({ json, ...props }: Omit<TableProps, 'rows'> & { json: string }): ReactNode {
  const rows = useMemo(() => rowsOfJson(json), [json]);
  return <Table {...props} rows={rows} />;
}
