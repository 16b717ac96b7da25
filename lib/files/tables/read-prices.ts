import type { Day } from '../../engine/day';
import { PriceColumnsBuilder, type PriceColumn } from '../../engine/market/price-columns';
import { formatNumber } from '../../wording/format';
import { LIMITS, refuseAbove } from '../limits';
import { BadCell } from './cells';
import { standsFor } from './codes';
import type { Layout } from './header';
import { identified, OTHER_CODES, readRows, UNKNOWN_ROWS, type ReadOptions, type RowSink } from './read-rows';

export interface ReadPrices {
  prices: Map<string, PriceColumn>;
  /** Where the file says nothing of the volume: for every close, or in some rows. */
  withoutVolume: 'all' | Set<number>;
}

/** Exact repeats count once. */
export const noteOfRepeats = (count: number): string[] =>
  count > 0 ? [`Rows that repeat an earlier one count once: ${formatNumber(count)}.`] : [];

/** `rows` is how many closes the file gave. */
export const notesOnCloses = ({ prices, withoutVolume }: ReadPrices, rows: number): string[] => [
  ...noteOfRepeats([...prices.values()].reduce((left, { days }) => left - days.length, rows)),
  ...(withoutVolume !== 'all' && withoutVolume.size > 0
    ? [`Closes with no volume count as not traded, unless one is on record: ${formatNumber(withoutVolume.size)}.`]
    : []),
];

/** Reads a price table into columns: long, wide, or with a layout for each security. */
export function readPrices(layouts: readonly Layout[], options: ReadOptions): ReadPrices {
  const { file, identities, mapping } = options;
  return readRows('prices', layouts, options, (problems, notes) => {
    const builder = new PriceColumnsBuilder();
    const withoutVolume = new Set<number>();
    const hasVolumes = layouts.some(({ fields }) => fields.some(({ column }) => column.name === 'volume'));
    let count = 0;

    function add(id: string, day: Day, close: string, volume: string | undefined, row: number, stated?: string): void {
      if (++count > LIMITS.closes) refuseAbove(file, LIMITS.closes, 'closes');
      const quoted = stated && identities.currencyOf(id, day);
      if (!quoted || standsFor(stated, quoted)) return builder.add(id, day, close, volume, row);
      const message = `is not ${quoted}, which ${id} is quoted in on ${day}. Correct the close, or its format. A change of currency needs its first day: give it in the currency_changes table, or under Quote currency on the security's page`;
      problems.add({ file, row, value: stated, message });
    }

    function longSink({ fields }: Layout): RowSink {
      const [volumeAt, currencyAt] = ['volume', 'currency'].map((name) =>
        fields.findIndex(({ column }) => column.name === name),
      );
      return (cells, row, currencies) => {
        const values = cells as readonly string[];
        if (hasVolumes && values[volumeAt] === undefined) withoutVolume.add(row);
        add(values[1], values[0], values[2], values[volumeAt], row, currencies[2] ?? values[currencyAt]);
      };
    }

    function wideSink({ fields, headerRow }: Layout): RowSink {
      const names = fields.map(({ title }, i) => {
        const id = i > 0 && identified(title, undefined, options);
        if (!(id instanceof BadCell) || !id.asks) return title;
        if (mapping.skipUnknown) notes.count(UNKNOWN_ROWS.replace('Rows', 'Columns'), headerRow, title);
        else problems.add({ file, row: headerRow, column: title, value: title, ...id });
        return undefined;
      });
      const isPlain = names.map((name) => !!name && identities.isPlain(name));
      return (cells, row, currencies) => {
        const values = cells as readonly string[];
        for (let i = 1; i < fields.length; i++) {
          const name = names[i];
          if (name === undefined) continue;
          if (!values[i]) {
            notes.count('Cells with no close are passed over', row, name);
            continue;
          }
          const id = isPlain[i] ? name : identified(name, values[0], options);
          if (id instanceof BadCell) problems.add({ file, row, column: name, value: name, ...id });
          else add(id, values[0], values[i], undefined, row, currencies[i]);
          if (typeof id === 'string' && id !== name) notes.count(OTHER_CODES, row, `${name} as ${id}`);
        }
      };
    }

    return {
      sinkFor: (layout) => (layout.wide ? wideSink(layout) : longSink(layout)),
      finish() {
        const prices = builder.build(({ id, date, column, first, second }) => {
          const message = `differs from ${first.value} in row ${first.row}, which is also for ${id} on ${date}. Keep one`;
          problems.add({ file, row: second.row, column: layouts[0].wide ? id : column, value: second.value, message });
        });
        const read: ReadPrices = { prices, withoutVolume: hasVolumes ? withoutVolume : 'all' };
        for (const note of notesOnCloses(read, count)) notes.add(note);
        return read;
      },
    };
  });
}
