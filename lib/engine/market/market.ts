import { Calendars } from '../calendar/calendars';
import { byId, cached, compareText, groupBy, sameItems } from '../collections';
import { dayFromNumber, type Day } from '../day';
import { dec, HUNDRED, timesFraction, type Dec } from '../decimal';
import { EDITION } from '../edition';
import { CalculationError } from '../errors';
import { SHIPPED_COUNTRY_GROUPS } from './country-groups';
import { ExchangeRates, type FxRoute } from './exchange-rates';
import { Listing } from './listing';
import type {
  ActionRow,
  CompositionRow,
  CountryGroupRow,
  FieldRow,
  ListRow,
  MarketData,
  MarketRows,
  PriceAction,
  SeriesRow,
  SharesRow,
  ThemeRow,
  TickerRow,
  WithholdingRow,
} from './rows';
import { Timeline } from './timeline';
import { Timelines } from './timelines';

export interface CommitteeList {
  date: Day;
  rows: readonly CompositionRow[];
}

const pair = (a: string, b: string): string => `${a}\n${b}`;

/** Input data, arranged for look-up by day. It belongs to no index, and never changes. */
export class Market {
  /** By id. */
  readonly listings: readonly Listing[];
  readonly calendars: Calendars;
  readonly rates: ExchangeRates;
  /** Every security's actions and exits. */
  readonly actions: Timeline<ActionRow>;
  readonly lastPriceDay: Day | undefined;

  private readonly listingsById: Map<string, Listing>;
  private readonly taxRates = new Map<WithholdingRow, Dec>();
  private readonly spinOffs = new Map<string, PriceAction>();
  private readonly shares: Timelines<SharesRow>;
  private readonly series: Timelines<SeriesRow>;
  private readonly taxes: Timelines<WithholdingRow>;
  private readonly themes: Timelines<ThemeRow>;
  private readonly fields: Timelines<FieldRow>;
  private readonly tickers: Timelines<TickerRow>;
  private readonly memberships: Map<string, ListRow[]>;
  private readonly committeeLists = new Map<string, Timeline<CommitteeList>>();
  private readonly countryGroups = new Map<string, readonly Omit<CountryGroupRow, 'group'>[]>(
    Object.entries(SHIPPED_COUNTRY_GROUPS).map(([group, countries]) => [
      group,
      countries.map((country) => ({ country })),
    ]),
  );
  private readonly readings = new Map<string, Market>();

  /**
   * `edition` is that of the calculation that reads it, and `fxRoute` that of its rulebook. `like` is a market with mostly the
   * same rows: what it has arranged of them is shared, which saves time and changes nothing.
   */
  constructor(
    readonly data: MarketData,
    readonly edition = EDITION,
    readonly fxRoute?: FxRoute,
    like?: Market,
  ) {
    const sibling = like?.edition === edition ? like : undefined;
    this.shares = new Timelines(data.shares, (row) => row.id, like?.shares);
    this.listings = listingsOf(data, this.shares, edition, sibling);
    this.listingsById = new Map(this.listings.map((listing) => [listing.id, listing]));
    const keeps = (...tables: (keyof MarketRows)[]): boolean =>
      tables.every((table) => sameItems<unknown>(data[table], like?.data[table]));
    this.calendars =
      sibling && keeps('holidays', 'calendar_changes')
        ? sibling.calendars
        : new Calendars(data.holidays, data.calendar_changes, edition);
    this.rates = new ExchangeRates(data.fx, fxRoute, like?.rates);
    this.series = new Timelines(data.series, (row) => row.series, like?.series);
    this.taxes = new Timelines(data.withholding, (row) => row.country, like?.taxes);
    this.themes = new Timelines(data.themes, (row) => pair(row.theme, row.id), like?.themes);
    this.fields = new Timelines(data.fields, (row) => pair(row.field, row.id), like?.fields);
    this.tickers = new Timelines(data.tickers, (row) => row.id, like?.tickers);
    this.memberships =
      like && keeps('lists') ? like.memberships : groupBy(data.lists ?? [], (row) => pair(row.list, row.id));

    this.actions = sibling && keeps('actions', 'securities') ? sibling.actions : actionsOf(this.listings);
    for (const action of this.actions.rows) {
      if (action.type === 'spin_off' && action.other_id && !this.spinOffs.has(action.other_id))
        this.spinOffs.set(action.other_id, { ...action, type: 'spin_off' });
    }
    for (const [index, rows] of groupBy(data.compositions ?? [], (row) => row.index)) {
      const lists = [...groupBy(rows, (row) => row.date)].map(([date, list]) => ({ date, rows: list.sort(byId) }));
      this.committeeLists.set(index, new Timeline(lists, (list) => list.date));
    }
    for (const [group, rows] of groupBy(data.country_groups ?? [], (row) => row.group)) {
      this.countryGroups.set(
        group,
        rows.sort((a, b) => compareText(a.country, b.country)),
      );
    }
    const last = this.listings.reduce((day, { prices }) => Math.max(day, prices.days.at(-1) ?? day), -Infinity);
    this.lastPriceDay = last > -Infinity ? dayFromNumber(last) : undefined;
  }

  /** The same data, as an edition of the calculation reads it for a rulebook. */
  inEdition(edition: number, fxRoute?: FxRoute): Market {
    return edition === this.edition && fxRoute === this.fxRoute
      ? this
      : cached(this.readings, `${edition} ${fxRoute}`, () => new Market(this.data, edition, fxRoute, this));
  }

  /** The same market, with some tables in place of its own. */
  with(tables: MarketData): Market {
    return new Market({ ...this.data, ...tables }, this.edition, this.fxRoute, this);
  }

  /** The latest day with a close, up to a day. */
  lastPriceDayBy(day: Day): Day | undefined {
    if ((this.lastPriceDay ?? day) <= day) return this.lastPriceDay;
    return this.listings
      .flatMap((listing) => listing.lastCloseDay(day) ?? [])
      .sort()
      .at(-1);
  }

  find(id: string): Listing | undefined {
    return this.listingsById.get(id);
  }

  listing(id: string): Listing {
    const listing = this.find(id);
    if (listing) return listing;
    throw new CalculationError('the security is unknown', 'Add it to the securities table', { security: id });
  }

  /** One day's price in the currency that the price has on a later day, at the earlier day's rate. */
  inCurrencyOf(day: Day, listing: Listing, price: Dec, priceDay: Day): Dec {
    return timesFraction(
      price,
      this.rates.factor(listing.priceCurrency(priceDay), listing.priceCurrency(day), priceDay),
    );
  }

  tickerOf(id: string, day: Day): string {
    return this.tickers.get(id)?.at(day)?.new_ticker ?? id;
  }

  /** The first spin-off that created the company, if one did. */
  spinOffOf(id: string): PriceAction | undefined {
    return this.spinOffs.get(id);
  }

  seriesRow(name: string, day: Day): SeriesRow | undefined {
    return this.series.get(name)?.at(day);
  }

  seriesValue(name: string, day: Day): Dec {
    const row = this.seriesRow(name, day);
    if (row) return dec(row.value);
    throw new CalculationError(`the series ${name} has no value on or before ${day}`, 'Add it to the series table');
  }

  lastSeriesDay(name: string): Day | undefined {
    return this.series.get(name)?.lastDay;
  }

  /** The share of a dividend that is withheld. It is never assumed to be 0. */
  withholding({ security }: Listing, day: Day): Dec {
    const country = security.tax_country ?? security.country;
    const row = this.taxes.get(country)?.at(day);
    if (row) return cached(this.taxRates, row, () => dec(row.percent).div(HUNDRED));
    throw new CalculationError(
      `there is no withholding tax rate for ${country} on ${day}`,
      `Add ${country} to the withholding table, with 0 if nothing is withheld`,
      { security: security.id },
    );
  }

  /** The same for one payment, which may state a rate of its own. */
  withheldFrom({ id, ex_date, tax }: ActionRow): Dec {
    return tax === undefined ? this.withholding(this.listing(id), ex_date) : dec(tax).div(HUNDRED);
  }

  themeRow(theme: string, id: string, day: Day): ThemeRow | undefined {
    return this.themes.get(pair(theme, id))?.at(day);
  }

  fieldRow(field: string, id: string, day: Day): FieldRow | undefined {
    return this.fields.get(pair(field, id))?.at(day);
  }

  isMember(list: string, id: string, day: Day): boolean {
    return (this.memberships.get(pair(list, id)) ?? []).some((row) => row.from <= day && day <= (row.to ?? day));
  }

  listsOf(index: string): Timeline<CommitteeList> | undefined {
    return this.committeeLists.get(index);
  }

  /** A country code stands for itself, and any other name for a group: as it is on a day, or with all that it ever has. */
  countries(name: string, day?: Day): readonly string[] {
    // Files that say UK are read as GB.
    if (name === 'UK' && this.edition >= 2) return ['GB', 'UK'];
    if (/^[A-Z]{2}$/.test(name)) return [name];
    const rows = this.countryGroups.get(name);
    if (rows)
      return rows
        .filter(({ from, to }) => !day || ((from ?? day) <= day && day <= (to ?? day)))
        .map(({ country }) => country);
    throw new CalculationError(`there is no country group called ${name}`, 'Add it to the country_groups table');
  }
}

const actionsOf = (listings: readonly Listing[]): Timeline<ActionRow> =>
  new Timeline(
    listings.flatMap(({ actions, turns, bids }): ActionRow[] => [...actions.rows, ...turns.rows, ...bids.rows]),
    (action) => action.ex_date,
  );

function listingsOf(data: MarketData, shares: Timelines<SharesRow>, edition: number, like?: Market): Listing[] {
  const actions = groupBy(data.actions ?? [], (row) => row.id);
  const reports = groupBy(data.fundamentals ?? [], (row) => row.id);
  const currencyChanges = groupBy(data.currency_changes ?? [], (row) => row.id);
  return (data.securities ?? []).toSorted(byId).map((security) => {
    const { id } = security;
    const rows = {
      prices: data.prices?.get(id),
      actions: actions.get(id),
      shares,
      reports: reports.get(id),
      currencyChanges: currencyChanges.get(id),
    };
    return new Listing(security, rows, edition, like?.find(id));
  });
}
