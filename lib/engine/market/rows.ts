import type { CalendarChangeRow, HolidayRow } from '../calendar/calendars';
import type { Day } from '../day';
import type { PriceColumn } from './price-columns';

// Rows carry the column names of the market folder's tables. Every number is its exact text, such as "26.375".

/** In the order in which they apply to one security on one ex-date. */
export const PRICE_ACTION_TYPES = [
  'cash_dividend',
  'special_dividend',
  'distribution_in_kind',
  'spin_off',
  'rights_issue',
  'repurchase',
  'stock_distribution',
  'split',
] as const;
export const EXIT_TYPES = ['merger', 'takeover', 'delisting', 'nationalisation', 'insolvency'] as const;
/** They change how a listed company stands, and neither its shares nor its market price. */
export const STANDING_TYPES = ['takeover_bid', 'insolvency_end'] as const;
export const ACTION_TYPES = [...PRICE_ACTION_TYPES, ...EXIT_TYPES, ...STANDING_TYPES] as const;

export type PriceActionType = (typeof PRICE_ACTION_TYPES)[number];
export type ExitType = (typeof EXIT_TYPES)[number];
export type ActionType = (typeof ACTION_TYPES)[number];

export const REPORT_FIGURES = [
  'total_assets',
  'current_assets',
  'current_liabilities',
  'long_term_debt',
  'long_term_liabilities',
  'book_equity',
  'cash',
  'total_debt',
  'sales',
  'gross_profit',
  'net_income',
  'ebitda',
  'operating_cash_flow',
  'free_cash_flow',
  'forward_earnings',
  'shares',
] as const;
export type ReportFigure = (typeof REPORT_FIGURES)[number];

export interface SecurityRow {
  id: string;
  name: string;
  currency: string;
  exchange: string;
  country: string;
  isin?: string;
  sedol?: string;
  ric?: string;
  bloomberg?: string;
  tax_country?: string;
  sector?: string;
  description?: string;
  restricted?: boolean;
  /** The same for all the share classes and listings of one company. Its id, where empty. */
  issuer?: string;
  primary?: boolean;
  regulated?: boolean;
}

export interface SharesRow {
  date: Day;
  id: string;
  shares: string;
  free_float?: string;
}

export interface ActionRow<Type extends ActionType = ActionType> {
  ex_date: Day;
  id: string;
  type: Type;
  amount?: string;
  currency?: string;
  /** A decimal, or `new:old`. */
  ratio?: string;
  price?: string;
  other_id?: string;
  announced?: Day;
  /** In percent, in place of the country's withholding tax. */
  tax?: string;
}

export type PriceAction = ActionRow<PriceActionType>;
export type Exit = ActionRow<ExitType>;

export interface FxRow {
  date: Day;
  base: string;
  quote: string;
  rate: string;
}

export interface SeriesRow {
  date: Day;
  series: string;
  value: string;
}

export interface WithholdingRow {
  date: Day;
  country: string;
  percent: string;
}

export interface ThemeRow {
  date: Day;
  theme: string;
  id: string;
  relevant: boolean;
  category?: string;
  score?: string;
  reason?: string;
}

/** Anything that a user brings, such as an ESG score or an industry. The value is a number or a text. */
export interface FieldRow {
  date: Day;
  id: string;
  field: string;
  value: string;
}

export interface ListRow {
  list: string;
  id: string;
  from: Day;
  to?: Day;
}

export interface ReportRow extends Partial<Record<ReportFigure, string>> {
  id: string;
  period_end: Day;
  published: Day;
}

export interface CompositionRow {
  date: Day;
  index: string;
  id: string;
  weight?: string;
  shares?: string;
}

export interface CountryGroupRow {
  group: string;
  country: string;
  from?: Day;
  to?: Day;
}

/** From its date on a security trades under another ticker. Its id, and so its history, stays. */
export interface TickerRow {
  date: Day;
  id: string;
  new_ticker: string;
}

/** From its date on a security's closes are in another currency. Those before it stay in the old one. */
export interface CurrencyChangeRow {
  date: Day;
  id: string;
  old_currency: string;
  new_currency: string;
}

/** What a company does, from a day on. It need not be a security. The calculation reads none. */
export interface DescriptionRow {
  id: string;
  description: string;
  date?: Day;
  name?: string;
  country?: string;
  sector?: string;
}

/** Every table but the prices, which are too many to hold as rows. */
export interface MarketRows {
  securities: SecurityRow;
  shares: SharesRow;
  actions: ActionRow;
  fx: FxRow;
  series: SeriesRow;
  withholding: WithholdingRow;
  themes: ThemeRow;
  lists: ListRow;
  fundamentals: ReportRow;
  compositions: CompositionRow;
  holidays: HolidayRow;
  calendar_changes: CalendarChangeRow;
  country_groups: CountryGroupRow;
  tickers: TickerRow;
  currency_changes: CurrencyChangeRow;
  fields: FieldRow;
  descriptions: DescriptionRow;
}

export type MarketTables = { [Table in keyof MarketRows]?: readonly MarketRows[Table][] };

/** What a market is made from. Rows may come in any order. */
export type MarketData = MarketTables & { prices?: ReadonlyMap<string, PriceColumn> };
