import { groupBy } from '../engine/collections';
import { dayFromNumber } from '../engine/day';
import { PriceColumnsBuilder, type PriceColumn } from '../engine/market/price-columns';
import type { MarketData } from '../engine/market/rows';
import { valueAt } from '../engine/market/scaled-column';
import { Problems } from './input-error';
import { fileAndSheet, type TableContent } from './layouts/shape';
import type { FileReading } from './read-files';
import { TABLES, type RowTable } from './tables/definitions';

type Placed = TableContent & { file: string };

const CLASH = 'has other values on another sheet, or in another file. Keep one';

function joinedPrices(contents: readonly Placed[], problems: Problems): Map<string, PriceColumn> {
  const builder = new PriceColumnsBuilder();
  for (const content of contents)
    for (const [id, { days, closes, volumes, rows }] of content.table === 'prices' ? content.prices : [])
      days.forEach((day, i) =>
        builder.add(id, dayFromNumber(day), valueAt(closes, i).toFixed(), valueAt(volumes, i).toFixed(), rows[i]),
      );
  return builder.build(({ id, date, second }) =>
    problems.add({
      file: contents[0].file.replace(/, sheet .*/, ''),
      row: second.row,
      value: `${date} ${id}`,
      message: CLASH,
    }),
  );
}

function joinedRows(table: RowTable, contents: readonly Placed[], problems: Problems): object[] {
  const all = new Map<string, object>();
  const spelled = (values: object): string => JSON.stringify(Object.entries(values).sort());
  for (const content of contents)
    for (const { row, values } of content.table === 'prices' ? [] : content.rows) {
      const key = TABLES[table].key.map((name) => Reflect.get(values, name) ?? '').join('\n');
      const first = all.get(key);
      if (!first) all.set(key, values);
      else if (spelled(first) !== spelled(values))
        problems.add({ file: content.file, row, value: key.trim().replaceAll('\n', ' '), message: CLASH });
    }
  return [...all.values()];
}

/** What some files hold together. A table may come in several sheets, as long as they agree. */
export function marketData(readings: readonly FileReading[]): MarketData {
  const problems = new Problems();
  const placed = readings.flatMap(({ file, contents }) =>
    contents.map((content): Placed => ({ ...content, file: fileAndSheet(file.name, content.sheet) })),
  );
  const tables = [...groupBy(placed, ({ table }) => table)].map(([table, own]) => {
    const [first] = own;
    if (own.length > 1)
      return [table, table === 'prices' ? joinedPrices(own, problems) : joinedRows(table, own, problems)];
    return [table, first.table === 'prices' ? first.prices : first.rows.map(({ values }) => values)];
  });
  problems.throwIfAny();
  return Object.fromEntries(tables);
}
