import clsx from 'clsx';
import { ChevronDown, X } from 'lucide-react';
import Link from 'next/link';
import { Fragment, memo, useState, type ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { Change } from '@/components/ui/figures';
import { Moment } from '@/components/ui/moment';
import { Opens, STRONG_LINK } from '@/components/ui/opens';
import { sameItems } from '@/lib/engine/collections';
import { cellOf, headerOf, isNumeric, shown, type Cell, type Column, type Row } from './columns';

function Content({
  column,
  cell: { value, href, download, opens, tone },
  rowId,
}: {
  column: Column;
  cell: Cell;
  rowId: string;
}): ReactNode {
  if (value === undefined) return <span className="text-muted">–</span>;
  if (column.kind === 'change') return <Change value={value} decimals={column.decimals} />;
  const text = column.kind === 'moment' ? <Moment at={String(value)} /> : shown(column, value);
  if (column.kind === 'status') return <Badge label={String(value)} tone={tone ?? 'neutral'} />;
  if (href)
    return (
      <Link href={href} prefetch={false} download={download} className={STRONG_LINK}>
        {text}
      </Link>
    );
  if (opens)
    return (
      <Opens drawer={opens} id={rowId}>
        {text}
      </Opens>
    );
  if (tone !== 'bad') return text;
  return (
    <span className="inline-flex items-center gap-1 text-bad">
      <X role="img" aria-label="Fails:" className="size-3.5 shrink-0" />
      {text}
    </span>
  );
}

function WholeCell({ column, row }: { column: Column; row: Row }): ReactNode {
  const cell = cellOf(row, column.key);
  return (
    <>
      <Content column={column} cell={cell} rowId={row.id} />
      {cell.footnote && <span className="absolute text-muted">*</span>}
      {cell.note && (
        <>
          {' '}
          <span className="ml-1 text-xs text-muted">{cell.note}</span>
        </>
      )}
      {cell.marks?.map((mark) => (
        <Fragment key={mark.label}>
          {' '}
          <Badge {...mark} plain />
        </Fragment>
      ))}
    </>
  );
}

export const PADDING = 'px-2 sm:px-2.5 first:pl-4 last:pr-4';

const LONG_WORD = /\S{24}/;

/** Text wraps, so that figures stay in view. Only a long word may break anywhere: the browser measures such text letter by letter. */
function wrapping(column: Column, first: boolean, ...cells: (Cell | undefined)[]): string {
  const breaks = cells.some((cell) => LONG_WORD.test(`${cell?.value} ${cell?.note}`)) ? 'wrap-anywhere' : 'break-words';
  if (column.kind === 'prose') return `min-w-32 sm:min-w-52 ${breaks}`;
  return column.kind ? 'whitespace-nowrap' : first ? `min-w-32 sm:min-w-44 ${breaks}` : 'break-words';
}

interface Props {
  row: Row;
  across: readonly Column[];
  beneath?: Column;
  /** The columns that open from the row. */
  detail: readonly Column[];
  /** Its first cell, in a table whose rows can be ticked. */
  tick?: ReactNode;
}

function Line({ row, across, beneath, detail, tick }: Props): ReactNode {
  const [opened, setOpened] = useState<string>();
  const open = opened === row.id;
  const filled = detail.filter(({ key }) => cellOf(row, key).value !== undefined);
  // On a phone even these may have no room, and must still be seen.
  const tucked = filled.filter(({ main, kind }) => main ?? kind === 'status');
  const second = beneath && cellOf(row, beneath.key);
  return (
    <>
      <tr className="border-t first:border-t-0 hover:bg-page">
        {tick !== undefined && <td className="w-9 pl-4 print:hidden">{tick}</td>}
        {across.map((column, i) => {
          const Tag = i === 0 ? 'th' : 'td';
          return (
            <Tag
              key={column.key}
              scope={i === 0 ? 'row' : undefined}
              className={clsx(
                PADDING,
                'py-2 font-normal',
                isNumeric(column) ? 'text-right tabular-nums' : 'text-left',
                wrapping(column, i === 0, cellOf(row, column.key), i === 0 ? second : undefined),
              )}
            >
              <WholeCell column={column} row={row} />
              {i === 0 && second && (
                <span className="block max-w-xl text-xs text-muted sm:min-w-60">
                  {second.value} {second.note}
                </span>
              )}
              {i === 0 && tucked.length > 0 && (
                <span className="mt-1 flex flex-wrap items-center gap-x-2 gap-y-1 text-xs">
                  {tucked.map((each) => (
                    <span key={each.key}>
                      {isNumeric(each) && <span className="text-muted">{each.header} </span>}
                      <WholeCell column={each} row={row} />
                    </span>
                  ))}
                </span>
              )}
            </Tag>
          );
        })}
        {detail.length > 0 && (
          <td className="w-9 pr-2 print:hidden">
            {filled.length > 0 && (
              <button
                type="button"
                aria-label="Details"
                aria-expanded={open}
                onClick={() => setOpened(open ? undefined : row.id)}
                className="flex size-7 cursor-pointer items-center justify-center rounded text-muted hover:bg-sunken"
              >
                <ChevronDown aria-hidden className={clsx('size-4', open && 'rotate-180')} />
              </button>
            )}
          </td>
        )}
      </tr>
      {open && filled.length > 0 && (
        <tr className="bg-page">
          <td colSpan={across.length + (tick === undefined ? 1 : 2)} className="px-4 py-2.5">
            <dl className="flex w-0 min-w-full flex-wrap gap-x-8 gap-y-2">
              {filled.map((column) => (
                <div
                  key={column.key}
                  className={clsx('min-w-0 wrap-anywhere', column.kind === 'prose' && 'basis-full')}
                >
                  <dt className="text-xs text-muted">{headerOf(column)}</dt>
                  <dd className="whitespace-pre-line tabular-nums">
                    <WholeCell column={column} row={row} />
                  </dd>
                </div>
              ))}
            </dl>
          </td>
        </tr>
      )}
    </>
  );
}

/** It goes by its place in the table, so that another page fills the cells that are there. */
export const TableRow = memo(
  Line,
  (a, b) =>
    a.row === b.row &&
    a.tick === b.tick &&
    a.beneath === b.beneath &&
    sameItems(a.across, b.across) &&
    sameItems(a.detail, b.detail),
);
