import { cached, compareText, groupBy } from '../../engine/collections';
import type { Day } from '../../engine/day';
import { Listing } from '../../engine/market/listing';
import type { CurrencyChangeRow, MarketTables, SecurityRow } from '../../engine/market/rows';

/** What tells who a row of a file is about. */
export type KnownSecurities = Pick<
  MarketTables,
  'securities' | 'tickers' | 'currency_changes' | 'actions' | 'holidays' | 'calendar_changes'
>;

const NEVER: Day = '9999-12-31';

/** The days on which a security has a ticker that a change gave it: from one, and before another. */
export interface TickerSpan {
  id: string;
  ticker: string;
  from: Day;
  until: Day;
}

const codeOf = (text: string): string => text.toUpperCase().replace(/ EQUITY$/, '');

/** Finds a security by its id, by the ticker that it had on a day, or by its ISIN, SEDOL, RIC or Bloomberg ticker. */
export class Identities {
  readonly spans: Map<string, TickerSpan[]>;
  private readonly securities: Map<string, SecurityRow>;
  private readonly spansOfId: Map<string, TickerSpan[]>;
  private readonly currencyChanges: Map<string, CurrencyChangeRow[]>;
  private readonly listings = new Map<string, Listing>();
  private codes?: Map<string, Set<string>>;

  /** Of two rows with one key, the later holds. */
  constructor({ securities = [], tickers = [], currency_changes = [] }: KnownSecurities) {
    const latest = <Row extends { id: string; date: Day }>(rows: readonly Row[]): Map<string, Row[]> =>
      groupBy(
        [...new Map(rows.map((row) => [row.date + row.id, row])).values()].sort((a, b) => compareText(a.date, b.date)),
        ({ id }) => id,
      );
    this.securities = new Map();
    for (const security of securities)
      this.securities.set(security.id, { ...this.securities.get(security.id), ...security });
    this.currencyChanges = latest(currency_changes);
    const spans = [...latest(tickers).values()].flatMap((own) =>
      own.map(({ id, new_ticker, date }, i) => ({
        id,
        ticker: new_ticker,
        from: date,
        until: own[i + 1]?.date ?? NEVER,
      })),
    );
    this.spansOfId = groupBy(spans, ({ id }) => id);
    this.spans = groupBy(
      spans.sort((a, b) => compareText(a.from, b.from)),
      ({ ticker }) => ticker,
    );
  }

  get isEmpty(): boolean {
    return this.securities.size === 0;
  }

  security(id: string): SecurityRow | undefined {
    return this.securities.get(id);
  }

  /** Whether it is an id that means the same security on every day. */
  isPlain(name: string): boolean {
    return this.securities.has(name) && !this.spans.get(name)?.some(({ id }) => id !== name);
  }

  knows(name: string): boolean {
    return this.resolve(name).length > 0;
  }

  /** The day from which its id is no longer its ticker. */
  renamedOn(id: string): Day {
    return this.spansOfId.get(id)?.[0].from ?? NEVER;
  }

  latestTicker(id: string): string {
    return this.spansOfId.get(id)?.at(-1)?.ticker ?? id;
  }

  /** Who a name can mean on a day, or at last. More than one leaves it open. */
  resolve(name: string, day?: Day): string[] {
    const spans = this.spans.get(name) ?? [];
    const holder = spans.findLast(({ from, until }) => (day ? from <= day && day < until : until === NEVER));
    if (holder) return [holder.id];
    if (this.securities.has(name)) return [name];
    // Vendors give a whole history under the latest ticker.
    if (spans.length > 0) return [...new Set(spans.map(({ id }) => id))];
    return [...(this.byCode().get(codeOf(name)) ?? [])];
  }

  /** One that a name differs from only in its case, or in what a vendor has put after it. */
  nearest(name: string): string | undefined {
    return [name.toUpperCase(), name.split(/[ .]/)[0], name.padStart(4, '0')].find((each) => this.securities.has(each));
  }

  currencyOf(id: string, day: Day): string | undefined {
    const security = this.securities.get(id);
    const currencyChanges = this.currencyChanges.get(id);
    return security && currencyChanges
      ? cached(this.listings, id, () => new Listing(security, { currencyChanges })).quoteCurrency(day)
      : security?.currency;
  }

  private byCode(): Map<string, Set<string>> {
    if (this.codes) return this.codes;
    const codes = new Map<string, Set<string>>();
    for (const { id, isin, sedol, ric, bloomberg } of this.securities.values())
      for (const code of [isin, sedol, ric, bloomberg]) if (code) cached(codes, codeOf(code), () => new Set()).add(id);
    return (this.codes = codes);
  }
}
