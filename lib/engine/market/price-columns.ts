import { dayFromNumber, dayNumber, type Day } from '../day';
import { CalculationError } from '../errors';
import { appended } from './appended';
import { firstOf, joinedColumns, pickedFrom, ScaledColumnBuilder, type ScaledColumn } from './scaled-column';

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

/** One security's closes as they come. Each is a close, a volume and then its day. */
export class PriceCollector {
  days: Int32Array;
  rows: Int32Array;
  length = 0;
  readonly close: ScaledColumnBuilder;
  readonly volume: ScaledColumnBuilder;

  constructor(room: number) {
    [this.days, this.rows] = [new Int32Array(room), new Int32Array(room)];
    [this.close, this.volume] = [new ScaledColumnBuilder(room), new ScaledColumnBuilder(room)];
  }

  pushDay(day: number, row: number): void {
    const at = this.extend(1);
    this.days[at] = day;
    this.rows[at] = row;
  }

  appendDays(days: Int32Array, rows: Int32Array): void {
    const from = this.extend(days.length);
    this.days.set(days, from);
    this.rows.set(rows, from);
  }

  /** Makes room for more days, and says where they begin. */
  private extend(count: number): number {
    const from = this.length;
    this.length += count;
    while (this.length > this.days.length) [this.days, this.rows] = [grown(this.days), grown(this.rows)];
    return from;
  }
}

function grown(values: Int32Array): Int32Array {
  const larger = new Int32Array(Math.max(1, values.length * 2));
  larger.set(values);
  return larger;
}

function isAscending(days: Int32Array, length: number): boolean {
  for (let i = 1; i < length; i++) if (days[i] <= days[i - 1]) return false;
  return true;
}

function refuse({ id, date, column, first, second }: PriceConflict): never {
  throw new CalculationError(`there are two values for the ${column}, ${first.value} and ${second.value}`, 'Keep one', {
    day: date,
    security: id,
  });
}

/** Gathers closes in any order into columns, with no object for each. */
export class PriceColumnsBuilder {
  private readonly collectors = new Map<string, PriceCollector>();

  /** `room` is how many closes to expect of it. Growing a column costs more than filling it. */
  collector(id: string, room = 1): PriceCollector {
    let collector = this.collectors.get(id);
    if (!collector) this.collectors.set(id, (collector = new PriceCollector(room)));
    return collector;
  }

  add(id: string, date: Day, close: string, volume = '0', row = 0): void {
    const collector = this.collector(id);
    collector.close.push(close);
    collector.volume.push(volume);
    collector.pushDay(dayNumber(date), row);
  }

  /** Exact repeats count once. */
  build(onConflict: (conflict: PriceConflict) => void = refuse): Map<string, PriceColumn> {
    const columns = new Map<string, PriceColumn>();
    for (const [id, collector] of this.collectors) {
      const kept = isAscending(collector.days, collector.length)
        ? undefined
        : distinctInOrder(id, collector, onConflict);
      const pick = (values: Int32Array): Int32Array =>
        kept
          ? Int32Array.from(kept, (i) => values[i])
          : values.length > collector.length
            ? values.subarray(0, collector.length)
            : values;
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

function distinctInOrder(
  id: string,
  collector: PriceCollector,
  onConflict: (conflict: PriceConflict) => void,
): number[] {
  const { days, rows } = collector;
  const kept: number[] = [];
  for (const i of [...days.subarray(0, collector.length).keys()].sort((a, b) => days[a] - days[b])) {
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

/** One security's closes with later ones laid over them. */
export function overlaid(base: PriceColumn | undefined, later: PriceColumn): PriceColumn {
  if (!base) return later;
  const [days, rows] = [appended(base.days, later.days), appended(base.rows, later.rows)];
  const joined = {
    days,
    rows,
    closes: joinedColumns(base.closes, later.closes),
    volumes: joinedColumns(base.volumes, later.volumes),
  };
  if (later.days[0] > base.days[base.days.length - 1]) return joined;

  return closesAt(
    joined,
    [...new Map(Array.from(days, (day, i) => [day, i])).values()].sort((a, b) => days[a] - days[b]),
  );
}

/** None where there is no close before the day. */
export function closesBefore({ days, rows, closes, volumes }: PriceColumn, day: number): PriceColumn | undefined {
  const count = days.findLastIndex((each) => each < day) + 1;
  if (count === 0) return undefined;
  return {
    days: days.subarray(0, count),
    rows: rows.subarray(0, count),
    closes: firstOf(closes, count),
    volumes: firstOf(volumes, count),
  };
}

export function closesAt({ days, rows, closes, volumes }: PriceColumn, positions: readonly number[]): PriceColumn {
  const pick = (values: Int32Array): Int32Array => Int32Array.from(positions, (i) => values[i]);
  return {
    days: pick(days),
    rows: pick(rows),
    closes: pickedFrom(closes, positions),
    volumes: pickedFrom(volumes, positions),
  };
}
