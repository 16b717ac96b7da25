import { Calendars } from '../engine/calendar/calendars';
import { isExit } from '../engine/market/listing';
import type { MarketRows } from '../engine/market/rows';
import { formatDay } from '../wording/format';
import { InputError, type Problem } from './input-error';
import { fileAndSheet, type TableContent } from './layouts/shape';
import type { RowTable } from './tables/definitions';
import type { Identities, KnownSecurities } from './tables/identities';
import type { Mapping } from './tables/mapping';
import type { NumberedRow } from './tables/read-table';

interface Read {
  file: { name: string; mapping?: Mapping };
  contents: readonly TableContent[];
}

function rowsIn<Table extends RowTable>(
  reads: readonly Read[],
  table: Table,
): (NumberedRow<MarketRows[Table]> & { file: string })[] {
  return reads.flatMap(({ file, contents }) =>
    contents.flatMap((content) =>
      content.table === table && 'rows' in content
        ? (content.rows as NumberedRow<MarketRows[Table]>[]).map((row) => ({
            ...row,
            file: fileAndSheet(file.name, content.sheet),
          }))
        : [],
    ),
  );
}

/** What is wrong with a file only in the light of the others, and of what is on record. */
export function faultsAcross(
  read: Read,
  all: readonly Read[],
  known: KnownSecurities,
  identities: Identities,
): InputError | undefined {
  if (read.file.mapping?.origin === 'stored') return undefined;
  const whole = <Table extends 'actions' | 'holidays' | 'calendar_changes'>(table: Table): MarketRows[Table][] => [
    ...((known[table] ?? []) as readonly MarketRows[Table][]),
    ...rowsIn(all, table).map(({ values }) => values),
  ];
  const problems: Problem[] = [];

  const changes = rowsIn([read], 'tickers');
  const exits = changes.length > 0 ? whole('actions').filter(isExit) : [];
  for (const { file, row, values } of changes) {
    const { id, date, new_ticker: ticker } = values;
    const spans = identities.spans.get(ticker) ?? [];
    const own = spans.find((span) => span.id === id && span.from === date);
    const first = identities.security(ticker) && { id: ticker, from: '', until: identities.renamedOn(ticker) };
    const holder = [...spans, ...(first ? [first] : [])].find(
      (other) =>
        other.id !== id &&
        other.from <= date &&
        date < other.until &&
        // One whose id it is may have come to the market only after this one gave it up.
        (other !== first || (own?.until ?? other.until) >= other.until) &&
        !exits.some((exit) => exit.id === other.id && exit.ex_date <= date),
    );
    const message = `is the ticker of ${identities.security(holder?.id ?? '')?.name} on ${formatDay(date)}. Enter its new ticker or its exit first`;
    if (holder) problems.push({ file, row, column: 'new_ticker', value: ticker, message });
  }

  const securities = rowsIn([read], 'securities');
  const calendars = new Calendars(whole('holidays'), whole('calendar_changes'));
  const meant = new Map(
    [...new Set(securities.map(({ values }) => values.exchange))].map((name) => [name, calendars.meantBy(name)]),
  );
  for (const {
    file,
    row,
    values: { exchange },
  } of securities)
    if (meant.get(exchange))
      problems.push({
        file,
        row,
        column: 'exchange',
        value: exchange,
        message: `is no exchange that is known. Write ${meant.get(exchange)}, or give its holidays`,
      });
  return problems.length > 0 ? new InputError(problems.slice(0, 5000), problems.length) : undefined;
}
