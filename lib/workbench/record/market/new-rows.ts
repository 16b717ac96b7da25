import { lastAtMost } from '../../../engine/collections';
import type { PriceColumn } from '../../../engine/market/price-columns';
import type { ActionRow, MarketRows } from '../../../engine/market/rows';
import type { ScaledColumn } from '../../../engine/market/scaled-column';
import { TABLES } from '../../../files/tables/definitions';
import { canonical } from '../../base/hash';

type Row = MarketRows[keyof MarketRows];

/** What a later import replaces: one row as a rule, but a committee's list, a year's holidays or a group as a whole. */
export function supersedingKey(table: keyof MarketRows, row: Row): string {
  const { key, replacedBy = key, yearly } = TABLES[table];
  const text = replacedBy.map((name) => Reflect.get(row, name) ?? '').join('\n');
  return yearly ? text.slice(0, -'-MM-DD'.length) : text;
}

export const sameRows = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.map(canonical).sort().join() === b.map(canonical).sort().join();

export function textAt({ units, scale }: ScaledColumn, i: number): string {
  if (scale === 0) return String(units[i]);
  const digits = String(units[i]).padStart(scale + 1, '0');
  return `${digits.slice(0, -scale)}.${digits.slice(-scale)}`.replace(/\.?0*$/, '');
}

/** For each close, whether a column lacks its day, or has it with the same or with other figures. */
export function* compareCloses(
  incoming: PriceColumn,
  known: PriceColumn | undefined,
): Generator<[i: number, 'new' | 'same' | 'changed', at: number]> {
  for (const [i, day] of incoming.days.entries()) {
    const at = known ? lastAtMost(known.days, day) : -1;
    if (known?.days[at] !== day) yield [i, 'new', at];
    else
      yield [
        i,
        textAt(known.closes, at) === textAt(incoming.closes, i) &&
        textAt(known.volumes, at) === textAt(incoming.volumes, i)
          ? 'same'
          : 'changed',
        at,
      ];
  }
}

export const actionKey = (action: ActionRow): string => supersedingKey('actions', action);
