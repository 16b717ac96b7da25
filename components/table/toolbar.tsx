import clsx from 'clsx';
import { ChevronLeft, ChevronRight, Columns3, Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Chip } from '@/components/ui/chip';
import { Menu, MenuItem, MenuTick } from '@/components/ui/menu';
import { Tip } from '@/components/ui/tip';
import { formatNumber, plural } from '@/lib/wording/format';
import type { Column, Row } from './columns';

export interface TableFilter {
  tag: string;
  label: string;
}

interface Props {
  label: string;
  rows: readonly Row[];
  /** How many of them are left by the filters. */
  matching: number;
  /** None where it cannot be searched. */
  query?: string;
  filters: readonly TableFilter[];
  show?: string;
  /** Those that the reader can do without, and whether each is shown. */
  columns: readonly (Column & { shown: boolean })[];
  onQuery(query: string): void;
  onShow(tag: string | undefined): void;
  onColumn(key: string, shown: boolean): void;
  /** Set where the reader has chosen any. */
  onUsualColumns?(): void;
  onExport(): void;
}

const TOOL =
  'flex min-h-7 cursor-pointer items-center gap-1 rounded px-1.5 text-xs font-medium text-muted hover:bg-sunken print:hidden';

export function Toolbar({ label, rows, matching, query, filters, show, columns, ...on }: Props): ReactNode {
  const left = columns.filter(({ shown }) => !shown).length;
  return (
    <div className="flex flex-wrap items-center gap-2 border-b px-4 py-2.5">
      {query !== undefined && (
        <input
          type="search"
          aria-label={`Filter ${label}`}
          placeholder="Filter"
          defaultValue={query}
          onChange={({ target }) => on.onQuery(target.value)}
          className={clsx('control min-h-8 w-40 py-1 sm:w-52', !query && 'print:hidden')}
        />
      )}
      {filters.map(({ tag, label }) => {
        const count = rows.filter(({ tags }) => tags?.includes(tag)).length;
        return (
          (count > 0 || show === tag) && (
            <Chip key={tag} pressed={show === tag} onClick={() => on.onShow(show === tag ? undefined : tag)}>
              {label} <span className="tabular-nums">{formatNumber(count)}</span>
            </Chip>
          )
        );
      })}
      <div className="ml-auto flex items-center gap-2">
        <span role="status" className="text-xs text-muted">
          {matching < rows.length && `${formatNumber(matching)} of `}
          {plural(rows.length, 'row')}
        </span>
        {columns.length > 2 && (
          <Menu
            trigger={
              <button type="button" aria-label={`Columns of ${label}`} className={TOOL}>
                <Columns3 aria-hidden className="size-3.5" /> Columns{left > 0 && ` (${left} more)`}
              </button>
            }
          >
            {columns.map(({ key, header, shown }) => (
              <MenuTick key={key} checked={shown} onCheckedChange={(checked) => on.onColumn(key, checked)}>
                {header}
              </MenuTick>
            ))}
            {on.onUsualColumns && <MenuItem onClick={on.onUsualColumns}>Back to the usual ones</MenuItem>}
          </Menu>
        )}
        <button type="button" aria-label={`Export ${label} as CSV`} onClick={on.onExport} className={TOOL}>
          <Download aria-hidden className="size-3.5" /> CSV
        </button>
      </div>
    </div>
  );
}

export function Pages({
  label,
  page,
  pages,
  onTurn,
}: {
  label: string;
  page: number;
  pages: number;
  onTurn(page: number): void;
}): ReactNode {
  return (
    <nav aria-label={`Pages of ${label}`} className="flex items-center justify-end gap-2 border-t px-4 py-2">
      <span className="text-xs text-muted tabular-nums">
        Page {page} of {formatNumber(pages)}
      </span>
      <Tip label="Previous page">
        <Button disabled={page === 1} onClick={() => onTurn(page - 1)}>
          <ChevronLeft aria-hidden />
        </Button>
      </Tip>
      <Tip label="Next page">
        <Button disabled={page === pages} onClick={() => onTurn(page + 1)}>
          <ChevronRight aria-hidden />
        </Button>
      </Tip>
    </nav>
  );
}
