import type { DayKind } from '../../../engine/calendar/calendar';
import { addDays, type Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import type { SecurityRow, TickerRow, WithholdingRow } from '../../../engine/market/rows';
import { InputError } from '../../../files/input-error';
import { isIsin, NOT_AN_ISIN } from '../../../files/isin';
import type { RowTable } from '../../../files/tables/definitions';
import type { FormatChoices } from '../../../files/tables/mapping';
import { fileOfRows } from '../../../files/tables/templates';
import { capitalised, spelledOut } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { checkUnchanged, type Editing } from '../../base/edits';
import { conflict, invalid, notFound } from '../../base/errors';
import { loadMarket } from '../../record/market/load-market';
import { importMarket } from './import-market';
import { storedRows } from './plan-import';

// What is typed into a form becomes a file and is imported like any other: the same reader, versions and record.

interface Entering extends Editing {
  actor: Actor;
  reason?: string;
}

/** What a form shows of a table: all of it, or one security's rows. */
export const editedRows = ({ data }: Market, table: RowTable, id?: string): unknown =>
  (data[table] ?? []).filter((row) => id === undefined || ('id' in row && row.id === id));

async function enter(
  { actor, reason, seen }: Entering,
  table: RowTable,
  rowsOn: (market: Market) => object[],
  { set, id }: { set?: FormatChoices; id?: string } = {},
): Promise<void> {
  authorize(actor, 'import data');
  const { market, version } = await loadMarket();
  checkUnchanged(seen, editedRows(market, table, id), id ? `The record of ${id}` : 'This table');
  const file = { ...fileOfRows(table, rowsOn(market)), mapping: { ...set, origin: 'form' as const } };
  const tables = await importMarket({
    actor,
    reason,
    source: 'a form',
    files: [file],
    typed: true,
    onVersion: version,
  }).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw invalid(
      error.problems
        .map(
          ({ column = '', value, message }) =>
            `${capitalised(spelledOut(column))}${value ? ` “${value}”` : ''} ${message}.`,
        )
        .join('\n'),
    );
  });
  if (storedRows(tables) === 0) throw invalid('That is on record already.');
}

const isTaken = (market: Market, ticker: string): boolean =>
  market.listings.some(({ id }) => id === ticker || market.tickerOf(id, '9999-12-31') === ticker);

export const saveSecurity = ({
  security,
  isNew,
  ...entering
}: Entering & { security: SecurityRow; isNew: boolean }): Promise<void> =>
  enter(
    entering,
    'securities',
    (market) => {
      const { id, isin } = security;
      if (isNew && isTaken(market, id)) throw conflict(`There is a security with the ticker ${id} already.`);
      if (!isNew && !market.find(id)) throw notFound('There is no such security.');
      if (isin && !isIsin(isin)) throw invalid(`${isin} ${NOT_AN_ISIN}.`);
      return [security];
    },
    { id: security.id },
  );

/** The id stays, and with it the history. A file's ticker is read by the date of its row. */
export const changeTicker = ({ row, ...entering }: Entering & { row: TickerRow }): Promise<void> =>
  enter(entering, 'tickers', () => [row], { id: row.id });

/** The closes before the day stay in the currency that they were in. */
export const changeCurrency = ({
  id,
  date,
  currency,
  ...entering
}: Entering & { id: string; date: Day; currency: string }): Promise<void> =>
  enter(
    entering,
    'currency_changes',
    (market) => {
      const listing = market.find(id);
      if (!listing) throw notFound('There is no such security.');
      const before = listing.quoteCurrency(addDays(date, -1));
      if (currency === before && listing.quoteCurrency(date) !== before)
        throw invalid('To take that change back, choose Preview its withdrawal, beside it.');
      return [{ id, date, old_currency: before, new_currency: currency }];
    },
    { id },
  );

export const setTaxRate = ({ row, ...entering }: Entering & { row: WithholdingRow }): Promise<void> =>
  enter(entering, 'withholding', () => [row], { set: { decimalMark: '.' } });

export const setHoliday = ({
  exchange,
  date,
  kind,
  ...entering
}: Entering & { exchange: string; date: Day; kind: DayKind }): Promise<void> =>
  enter(entering, 'calendar_changes', ({ calendars }) => {
    if (calendars.get(exchange).kind(date) === kind) throw invalid('That is on record already.');
    return [{ exchange, date, kind }];
  });

export const setCountryGroup = ({
  group,
  countries,
  ...entering
}: Entering & { group: string; countries: string[] }): Promise<void> =>
  enter(entering, 'country_groups', ({ data }) => {
    if (/^[A-Z]{2}$/.test(group)) throw invalid('Two capitals stand for a country. Give the group a longer name.');
    // A country that stays keeps the dates that a file gave it.
    return [...new Set(countries)].flatMap((country) => {
      const dated = (data.country_groups ?? []).filter(
        (row) => row.group === group && row.country === country.toUpperCase(),
      );
      return dated.length > 0 ? dated : { group, country };
    });
  });
