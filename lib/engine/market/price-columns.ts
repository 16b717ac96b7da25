import { dayFromNumber, dayNumber, type Day } from '../day';
import { CalculationError } from '../errors';
import { ScaledColumnBuilder, type ScaledColumn } from './scaled-column';

/** One security's closes as traded, oldest first. A missing volume is 0. */
export interface PriceColumn {
  /** Day numbers. */
  readonly days: Int32Array;
  readonly closes: ScaledColumn;
  readonly volumes: ScaledColumn;
  /** The row of its source file that each close came from, or 0. */
  readonly rows: Int32Array;
}

export interface PriceRow {
  date: Day;
  id: string;
  close: string;
  volume?: string;
}

/** Two rows give one security different figures for one day. */
export interface PriceConflict {
  id: string;
  date: Day;
  column: 'close' | 'volume';
  first: { row: number; value: string };
  second: { row: number; value: string };
}

class Collector {
  readonly days: number[] = [];
  readonly rows: number[] = [];
  readonly close = new ScaledColumnBuilder();
  readonly volume = new ScaledColumnBuilder();
  ascending = true;
}

function refuse({ id, date, column, first, second }: PriceConflict): never {
  throw new CalculationError(`there are two values for the ${column}, ${first.value} and ${second.value}`, 'Keep one', {
    day: date,
    security: id,
  });
}

/** Gathers closes in any order into columns, with no object for each. */
export class PriceColumnsBuilder {
  private readonly collectors = new Map<string, Collector>();

  add(id: string, date: Day, close: string, volume = '0', row = 0): void {
    let collector = this.collectors.get(id);
    if (!collector) this.collectors.set(id, (collector = new Collector()));
    const day = dayNumber(date);
    const count = collector.days.length;
    if (count > 0 && day <= collector.days[count - 1]) collector.ascending = false;
    collector.days.push(day);
    collector.rows.push(row);
    collector.close.push(close);
    collector.volume.push(volume);
  }

  /** Exact repeats count once. */
  build(onConflict: (conflict: PriceConflict) => void = refuse): Map<string, PriceColumn> {
    const columns = new Map<string, PriceColumn>();
    for (const [id, collector] of this.collectors) {
      const kept = collector.ascending ? undefined : distinctInOrder(id, collector, onConflict);
      const pick = (values: number[]): Int32Array => Int32Array.from(kept ? kept.map((i) => values[i]) : values);
      columns.set(id, {
        days: pick(collector.days),
        rows: pick(collector.rows),
        closes: collector.close.build(kept),
        volumes: collector.volume.build(kept),
      });
    }
    return columns;
  }
}

function distinctInOrder(id: string, collector: Collector, onConflict: (conflict: PriceConflict) => void): number[] {
  const { days, rows } = collector;
  const kept: number[] = [];
  for (const i of [...days.keys()].sort((a, b) => days[a] - days[b])) {
    const last = kept.at(-1);
    if (last === undefined || days[last] !== days[i]) {
      kept.push(i);
      continue;
    }
    const column = (['close', 'volume'] as const).find((name) => !collector[name].equalAt(last, i));
    if (!column) continue;
    const [first, second] = [last, i].map((at) => ({ row: rows[at], value: collector[column].textAt(at) }));
    onConflict({ id, date: dayFromNumber(days[i]), column, first, second });
  }
  return kept;
}

export function priceColumns(rows: Iterable<PriceRow>): Map<string, PriceColumn> {
  const builder = new PriceColumnsBuilder();
  for (const row of rows) builder.add(row.id, row.date, row.close, row.volume);
  return builder.build();
}
