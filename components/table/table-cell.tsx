import clsx from 'clsx';
import { X } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Badge } from '../ui/badge';
import { Change } from '../ui/figures';
import { setUrlState } from '../ui/use-url-state';
import { cellOf, isNumeric, shown, type Cell, type Column, type Row } from './columns';

const LINK = 'cursor-pointer text-left font-medium text-accent hover:underline';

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
  const text = shown(column, value);
  if (column.kind === 'status') return <Badge label={text} tone={tone ?? 'neutral'} />;
  if (href)
    return (
      <Link href={href} prefetch={false} download={download} className={LINK}>
        {text}
      </Link>
    );
  if (opens)
    return (
      <button type="button" aria-haspopup="dialog" className={LINK} onClick={() => setUrlState({ [opens]: rowId })}>
        {text}
      </button>
    );
  if (tone !== 'bad') return text;
  return (
    <span className="inline-flex items-center gap-1 text-bad">
      <X role="img" aria-label="Fails:" className="size-3.5" />
      {text}
    </span>
  );
}

export function TableCell({
  column,
  row,
  first,
  children,
}: {
  column: Column;
  row: Row;
  first: boolean;
  children?: ReactNode;
}): ReactNode {
  const cell = cellOf(row, column.key);
  const Tag = first ? 'th' : 'td';
  return (
    <Tag
      scope={first ? 'row' : undefined}
      className={clsx(
        'px-3 py-2 font-normal first:pl-4 last:pr-4',
        isNumeric(column) ? 'text-right tabular-nums' : 'text-left',
        // On a phone a long name wraps, so that the figure beside it stays in view.
        column.kind === 'prose' ? 'min-w-40 sm:min-w-72' : column.kind ? 'whitespace-nowrap' : 'sm:whitespace-nowrap',
        column.minor && 'max-sm:hidden',
        first && 'bg-inherit lg:sticky lg:left-0',
      )}
    >
      <Content column={column} cell={cell} rowId={row.id} />
      {cell.footnote && <span className="absolute text-muted">*</span>}
      {cell.note && <span className="ml-2 text-xs text-muted">{cell.note}</span>}
      {cell.marks?.map((mark) => (
        <span key={mark.label} className="ml-1.5">
          <Badge {...mark} plain />
        </span>
      ))}
      {children}
    </Tag>
  );
}

export function SecondLine({ cell: { value, note } }: { cell: Cell }): ReactNode {
  return (
    <span className="block w-64 text-xs whitespace-normal wrap-anywhere text-muted sm:w-[23rem]">
      {value} {note}
    </span>
  );
}
