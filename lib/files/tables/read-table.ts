import { dec, fraction } from '../../engine/decimal';
import { majorCurrency } from '../../engine/market/exchange-rates';
import type { MarketRows, SecurityRow } from '../../engine/market/rows';
import { listed } from '../../wording/format';
import { isIsin } from '../isin';
import { LIMITS, refuseAbove } from '../limits';
import type { CellValue } from './cells';
import { standsFor } from './codes';
import { TABLES, type Column } from './definitions';
import type { Layout } from './header';
import type { Identities } from './identities';
import type { Notes } from './notes';
import { noteOfRepeats } from './read-prices';
import { readRows, type ReadOptions } from './read-rows';
import { ROW_RULES, type Fault } from './row-rules';

export interface SourceFile {
  name: string;
  bytes: Buffer;
}

export interface NumberedRow<Row> {
  row: number;
  values: Row;
}

type Values = Record<string, CellValue>;

/** One spelling for each value, so that 2.50 and 2.5 are the same row. */
function canonical(column: Column, value: CellValue): CellValue {
  if (typeof value !== 'string') return value;
  if (column.kind === 'number' && column.orText) return value;
  if (column.kind === 'number') return /^(0|[1-9]\d*)(\.\d*[1-9])?$/.test(value) ? value : dec(value).toFixed();
  if (column.kind !== 'ratio') return value;
  const { over, under } = fraction(value);
  return under.eq(1) ? over.toFixed() : `${over.toFixed()}:${under.toFixed()}`;
}

/** Gives a row of securities the id of the company that it is about, where a list has moved on to its new ticker. */
function placeSecurity(security: SecurityRow, row: number, identities: Identities, notes: Notes): Fault | undefined {
  const { id: name, isin, exchange, currency } = security;
  const own = identities.security(name);
  const [byCode, another] = own || identities.spans.has(name) ? [] : identities.resolve(name);
  if (
    byCode &&
    !another &&
    (exchange ?? identities.security(byCode)?.exchange) === identities.security(byCode)?.exchange
  ) {
    notes.count('Other codes are read as the ids that they stand for', row, `${name} as ${byCode}`);
    security.id = byCode;
    return undefined;
  }
  const holder = identities.spans.has(name) ? identities.security(identities.resolve(name)[0]) : undefined;
  if (isin && !isIsin(isin)) notes.count('ISINs with a wrong length or check digit are stored as they are', row, isin);
  if (holder && holder !== own && identities.latestTicker(holder.id) === name) {
    if (own && holder.name !== security.name && (!isin || holder.isin !== isin)) return undefined;
    notes.count('New tickers are read as the securities that have them', row, `${name} as ${holder.id}`);
    security.id = holder.id;
    return undefined;
  }
  if (own && isin && own.isin && isin !== own.isin && identities.latestTicker(name) !== name)
    return {
      column: 'id',
      message: `is the id of ${own.name}, which is now ${identities.latestTicker(name)}. Give this company an id of its own, and enter the ticker as a change`,
    };
  const twin = (!own && isin ? identities.resolve(isin) : [])
    .map((id) => identities.security(id))
    .find((each) => each?.exchange === exchange && each.currency === currency);
  return (
    twin && {
      column: 'id',
      message: `has the ISIN, exchange and currency of ${twin.id}. If that has a new ticker, enter the change first, on its page or in the tickers table`,
    }
  );
}

/** A list may leave out what is on record. */
function completeSecurity(values: Values, identities: Identities): Fault | undefined {
  const lacking = TABLES.securities.columns
    .filter(({ name, required }) => required && values[name] === undefined)
    .map(({ name }) => name);
  const known = identities.security(String(values.id));
  if (!known && lacking.length > 0)
    return { column: 'id', message: `is not on record, so the file needs a column for its ${listed(lacking)}` };
  for (const name of lacking) values[name] = Reflect.get(known ?? {}, name) as CellValue;
  return undefined;
}

/** The currency that a row's amounts are in, where a sign beside one must agree with it. */
function currencyOf(
  table: string,
  { id, currency, ex_date, period_end }: Values,
  identities: Identities,
): string | undefined {
  if (table === 'actions')
    return (currency as string | undefined) ?? identities.currencyOf(String(id), String(ex_date));
  const quoted = table === 'fundamentals' ? identities.currencyOf(String(id), String(period_end)) : undefined;
  return quoted && majorCurrency(quoted);
}

function noteDefaults(table: string, values: Values, mentioned: readonly string[], row: number, notes: Notes): void {
  if (table === 'shares' && mentioned.includes('free_float') && values.free_float === undefined)
    notes.count('Rows with no free float count as 100%', row, String(values.id));
  if (
    table === 'securities' &&
    mentioned.includes('exchange') &&
    !/^(\w{4}|WEEKDAYS|TARGET)$/.test(String(values.exchange))
  )
    notes.count('Exchanges that are no MIC have only the holidays that you give them', row, String(values.exchange));
  if (table === 'withholding' && /^0\.\d/.test(String(values.percent)))
    notes.count('Tax rates below 1 are read as percent, and not as fractions', row, `${values.percent}%`);
}

/** Reads any table but the prices into rows. Exact repeats count once. */
export function readTable<Table extends keyof MarketRows>(
  table: Table,
  layouts: readonly Layout[],
  options: ReadOptions,
): NumberedRow<MarketRows[Table]>[] {
  const { file, identities, mapping } = options;
  const { key } = TABLES[table];
  const rule: ((row: MarketRows[Table]) => Fault | undefined) | undefined =
    mapping.origin === 'stored' ? undefined : ROW_RULES[table];
  const remedy = table === 'actions' ? 'If both took place, add them up in one row. Otherwise keep one' : 'Keep one';
  // The table's definition and the engine's row type name the same columns.
  const typed = <Row>(values: Values): Row => values as unknown as Row;

  return readRows(table, layouts, options, (problems, notes) => {
    const rows = new Map<string, NumberedRow<Values>>();
    let repeats = 0;
    return {
      sinkFor({ fields }) {
        const names = fields.map(({ column }) => column.name);
        return (cells, row, currencies) => {
          if (rows.size >= LIMITS.rows) refuseAbove(file, LIMITS.rows, 'rows');
          const values: Values = {};
          for (let i = 0; i < fields.length; i++)
            if (cells[i] !== undefined) values[names[i]] = canonical(fields[i].column, cells[i]);
          const report = (column: string, message: string): void =>
            problems.add({ file, row, column, value: values[column]?.toString(), message });

          const meant = currencies.some(Boolean) && currencyOf(table, values, identities);
          const other = meant ? currencies.findIndex((sign, i) => sign && cells[i] && !standsFor(sign, meant)) : -1;
          if (other >= 0)
            return report(
              names[other],
              `is written in ${currencies[other]}, but counts in ${meant}. Convert it, or add a column called currency`,
            );
          const fault =
            rule?.(typed(values)) ??
            (table === 'securities' && !mapping.origin
              ? (placeSecurity(typed(values), row, identities, notes) ?? completeSecurity(values, identities))
              : undefined);
          if (fault) return report(fault.column, fault.message);
          noteDefaults(table, values, names, row, notes);

          const identity = key.map((name) => values[name]).join('\n');
          const first = rows.get(identity);
          if (!first) return void rows.set(identity, { row, values });
          const name = names.find((each) => first.values[each] !== values[each]);
          if (!name) return void repeats++;
          report(
            name,
            `differs from ${first.values[name] ?? 'the empty cell'} in row ${first.row}, which has the same ${key.join(', ')}. ${remedy}`,
          );
        };
      },
      finish() {
        noteOfRepeats(repeats).forEach((note) => notes.add(note));
        return [...rows.values()].map(({ row, values }) => ({ row, values: typed<MarketRows[Table]>(values) }));
      },
    };
  });
}
