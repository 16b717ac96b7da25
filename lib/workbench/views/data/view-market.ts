import type { CalendarChangeRow } from '../../../engine/calendar/calendars';
import { dayFromNumber, dayOf, isWeekend, yearOf, type Day } from '../../../engine/day';
import { SHIPPED_COUNTRY_GROUPS } from '../../../engine/market/country-groups';
import type { Listing } from '../../../engine/market/listing';
import type { Market } from '../../../engine/market/market';
import type {
  ActionType,
  CountryGroupRow,
  CurrencyChangeRow,
  SecurityRow,
  TickerRow,
  WithholdingRow,
} from '../../../engine/market/rows';
import { valueAt } from '../../../engine/market/scaled-column';
import type { RowTable } from '../../../files/tables/definitions';
import { priceFindings } from '../../../quality/price-checks';
import { termsIn } from '../../../wording/actions';
import { formatDay } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { toDay } from '../../base/db';
import { stampOf } from '../../base/edits';
import { notFound } from '../../base/errors';
import { loadMarket } from '../../record/market/load-market';
import { supersedingKey } from '../../record/market/new-rows';
import { editedRows } from '../../running/imports/enter-rows';
import { withAcknowledgements, type ListedFinding } from './view-checks';

export interface ListedSecurity extends SecurityRow {
  ticker: string;
  /** Its earlier tickers. Once the ticker has changed, the id is one of them. */
  formerTickers: string[];
  closes: number;
  lastCloseDay?: Day;
  exit?: ActionType;
}

const FAR: Day = '2199-12-31';

function listedOf(market: Market, listing: Listing): ListedSecurity {
  const { id, security, prices, exit } = listing;
  const ticker = market.tickerOf(id, market.lastPriceDay ?? FAR);
  const all = [id, ...(market.data.tickers ?? []).filter((row) => row.id === id).map((row) => row.new_ticker)];
  return {
    ...security,
    currency: listing.quoteCurrency(market.lastPriceDay ?? FAR),
    ticker,
    formerTickers: all.filter((each) => each !== ticker),
    closes: prices.days.length,
    lastCloseDay: listing.lastCloseDay(FAR),
    exit: exit?.type,
  };
}

export async function listSecurities({ actor }: { actor: Actor }): Promise<ListedSecurity[]> {
  authorize(actor, 'see market data');
  const { market } = await loadMarket();
  return market.listings.map((listing) => listedOf(market, listing));
}

export interface SecurityView {
  security: ListedSecurity;
  closes: [Day, number][];
  actions: { day: Day; type: ActionType; terms: string }[];
  tickers: TickerRow[];
  /** Each with the import that it came in, which can be withdrawn. */
  currencyChanges: (CurrencyChangeRow & { importId?: number })[];
  findings: ListedFinding[];
  /** For the form of each table. */
  stamps: Record<'securities' | 'tickers' | 'currency_changes', string>;
}

export async function viewSecurity({ actor, id }: { actor: Actor; id: string }): Promise<SecurityView> {
  authorize(actor, 'see market data');
  const { market, rows } = await loadMarket();
  const listing = market.find(id);
  if (!listing) throw notFound('There is no such security.');
  const stamp = (table: RowTable): string => stampOf(editedRows(market, table, id));
  return {
    security: listedOf(market, listing),
    closes: Array.from(listing.prices.days, (day, i) => [
      dayFromNumber(day),
      valueAt(listing.prices.closes, i).toNumber(),
    ]),
    actions: market.actions.rows
      .filter((action) => action.id === id)
      .map((action) => ({ day: action.ex_date, type: action.type, terms: termsIn(market, action) }))
      .reverse(),
    tickers: (market.data.tickers ?? []).filter((row) => row.id === id),
    currencyChanges: listing.currencyChanges.rows.map((row) => ({
      ...row,
      importId: rows.get('currency_changes')?.get(supersedingKey('currency_changes', row))?.at(0)?.importId,
    })),
    findings: await withAcknowledgements(market, priceFindings(market, listing)),
    stamps: { securities: stamp('securities'), tickers: stamp('tickers'), currency_changes: stamp('currency_changes') },
  };
}

export interface ReferenceView {
  taxes: readonly WithholdingRow[];
  /** Of the exchanges in use, for the year. */
  holidays: CalendarChangeRow[];
  year: number;
  groups: { group: string; countries: readonly string[] }[];
  /** For the form of each table. */
  stamps: Record<'withholding' | 'holidays' | 'country_groups', string>;
}

const datedCountry = ({ country, from, to }: CountryGroupRow): string =>
  from || to
    ? `${country} (${[from && `from ${formatDay(from)}`, to && `to ${formatDay(to)}`].filter(Boolean).join(' ')})`
    : country;

export async function viewReference({ actor, year: wanted }: { actor: Actor; year?: number }): Promise<ReferenceView> {
  authorize(actor, 'see market data');
  const { market } = await loadMarket();
  const {
    withholding = [],
    holidays = [],
    calendar_changes: changes = [],
    country_groups = [],
    securities = [],
  } = market.data;
  const year = wanted ?? yearOf(market.lastPriceDay ?? toDay(new Date()));
  const exchanges = [...new Set([...securities, ...holidays, ...changes].map(({ exchange }) => exchange))].sort();
  const groups = new Set([...Object.keys(SHIPPED_COUNTRY_GROUPS), ...country_groups.map(({ group }) => group)]);
  const stamp = (table: RowTable): string => stampOf(editedRows(market, table));
  return {
    stamps: {
      withholding: stamp('withholding'),
      holidays: stamp('calendar_changes'),
      country_groups: stamp('country_groups'),
    },
    taxes: withholding,
    year,
    holidays: [
      ...exchanges.flatMap((exchange) =>
        market.calendars
          .get(exchange)
          .closures(dayOf(year, 1, 1), dayOf(year, 12, 31))
          .map(({ day, kind }) => ({ exchange, date: day, kind })),
      ),
      ...changes.filter(({ date, kind }) => yearOf(date) === year && (kind === 'open' || isWeekend(date))),
    ],
    groups: [...groups].map((group) => ({
      group,
      countries: country_groups.some((row) => row.group === group)
        ? country_groups.filter((row) => row.group === group).map(datedCountry)
        : market.countries(group),
    })),
  };
}
