import { ACTION_TYPES, REPORT_FIGURES, type MarketRows } from '../../engine/market/rows';
import { isBasket, type Rulebook } from '../../engine/rulebook/schema';
import type { Screen } from '../../engine/rulebook/selection-schema';

export type TableName = keyof MarketRows | 'prices';

export type NumberRange = 'any' | 'positive' | 'not-negative' | 'fraction' | 'percent';

export type ColumnType =
  | { kind: 'text' | 'date' | 'ratio' | 'yes-no' | 'currency' | 'country' | 'code' }
  /** `counted` numbers are whole as a rule, so 1.234 among them is a thousand and more. */
  | { kind: 'number'; range: NumberRange; counted?: boolean; percent?: boolean }
  | { kind: 'choice'; choices: readonly string[]; aliases?: Readonly<Record<string, string>> };

export type Column = ColumnType & { name: string; required: boolean; synonyms: readonly string[] };

/** How a table bears on a level, or on a selection. */
export interface Bearing {
  /** Whether a rulebook's calculation reads the table for it. */
  readBy(rulebook: Rulebook): boolean;
  /** The columns that make no difference to it. */
  ignores?: readonly string[];
}

export interface TableDefinition {
  columns: readonly Column[];
  /** The columns that identify a row. */
  key: readonly string[];
  /** The columns of what a later import replaces as a whole, where that is more than one row. */
  replacedBy?: readonly string[];
  /** The column with the first day on which a row can make a difference. A row without one can on any day. */
  datedBy: string | undefined;
  /** Its rows are replaced a year at a time, so one row stands for the year of its date. */
  yearly?: boolean;
  /** Quorum has rows of its own, which stand where the table is empty. */
  builtIn?: boolean;
  level: Bearing | undefined;
  selection: Bearing | undefined;
}

const screensOf = (rulebook: Rulebook): Screen[] =>
  rulebook.kind === 'basket'
    ? [...rulebook.selection.screens, ...rulebook.weighting.caps.flatMap(({ unless }) => unless ?? [])]
    : [];

const BASKETS: Bearing = { readBy: isBasket };
const BY_FACTORS: Bearing = {
  readBy: (rulebook) => rulebook.kind === 'basket' && rulebook.selection.rank?.by === 'factors',
};
const ofKind = (wanted: Rulebook['kind']): Bearing => ({ readBy: ({ kind }) => kind === wanted });
const screening = (wanted: Screen['type']): Bearing => ({
  readBy: (rulebook) => screensOf(rulebook).some(({ type }) => type === wanted),
});

const column =
  (required: boolean) =>
  (name: string, type: ColumnType, synonyms = ''): Column => ({
    ...type,
    name,
    required,
    synonyms: synonyms.split(',').filter(Boolean),
  });
const needed = column(true);
const optional = column(false);

const TEXT = { kind: 'text' } as const;
const DATE = { kind: 'date' } as const;
const CURRENCY = { kind: 'currency' } as const;
const COUNTRY = { kind: 'country' } as const;
const CODE = { kind: 'code' } as const;
const YES_NO = { kind: 'yes-no' } as const;
const ANY = { kind: 'number', range: 'any' } as const;
const POSITIVE = { kind: 'number', range: 'positive' } as const;
const NOT_NEGATIVE = { kind: 'number', range: 'not-negative' } as const;
const FRACTION = { kind: 'number', range: 'fraction' } as const;

const id = needed('id', TEXT, 'ticker,symbol,security,security id,instrument,kürzel,wertpapier');
const date = needed('date', DATE, 'datum,day,as of,as of date,trade date,trading date,timestamp,tag');
const CURRENCY_SYNONYMS = 'ccy,curr,währung,waehrung';

export const TABLES: Record<TableName, TableDefinition> = {
  securities: {
    key: ['id'],
    datedBy: undefined,
    level: {
      ...BASKETS,
      ignores: ['name', 'isin', 'sector', 'description', 'restricted', 'issuer', 'primary', 'regulated'],
    },
    selection: { ...BASKETS, ignores: ['name', 'isin', 'tax_country'] },
    columns: [
      id,
      needed('name', TEXT, 'company,company name,security name,unternehmen'),
      needed('currency', CURRENCY, CURRENCY_SYNONYMS),
      needed('exchange', CODE, 'mic,börse,boerse'),
      needed('country', COUNTRY, 'land,country of listing,listing country'),
      optional('isin', CODE),
      optional('tax_country', COUNTRY, 'steuerland'),
      optional('sector', TEXT, 'sektor,branche'),
      optional('description', TEXT, 'beschreibung,business description,summary'),
      optional('restricted', YES_NO),
      optional('issuer', TEXT, 'issuer id,emittent'),
      optional('primary', YES_NO, 'primary listing,hauptnotierung'),
      optional('regulated', YES_NO, 'regulated exchange,regulated market'),
    ],
  },
  prices: {
    key: ['date', 'id'],
    datedBy: 'date',
    level: BASKETS,
    selection: BASKETS,
    columns: [
      date,
      id,
      needed('close', POSITIVE, 'closing price,close price,schlusskurs,schluss,px last,last,price,kurs'),
      optional('volume', { ...NOT_NEGATIVE, counted: true }, 'vol,volumen,stück'),
    ],
  },
  shares: {
    key: ['date', 'id'],
    datedBy: 'date',
    level: undefined,
    selection: ofKind('basket'),
    columns: [
      date,
      id,
      needed('shares', { ...POSITIVE, counted: true }, 'shares outstanding,share count,number of shares,aktien'),
      optional('free_float', FRACTION, 'float,free float factor,streubesitz'),
    ],
  },
  actions: {
    key: ['ex_date', 'id', 'type', 'other_id'],
    datedBy: 'ex_date',
    level: BASKETS,
    selection: BASKETS,
    columns: [
      needed('ex_date', DATE, 'ex day,ex tag,ex datum,effective date,date,datum'),
      id,
      needed(
        'type',
        {
          kind: 'choice',
          choices: ACTION_TYPES,
          aliases: {
            dividend: 'cash_dividend',
            nationalization: 'nationalisation',
            bonus_issue: 'stock_distribution',
            end_of_insolvency: 'insolvency_end',
          },
        },
        'action,action type,event,typ,art',
      ),
      optional('amount', NOT_NEGATIVE, 'betrag'),
      optional('currency', CURRENCY, CURRENCY_SYNONYMS),
      optional('ratio', { kind: 'ratio' }, 'verhältnis'),
      optional('price', NOT_NEGATIVE, 'preis'),
      optional('other_id', TEXT, 'other ticker,other symbol'),
      optional('announced', DATE, 'announcement date'),
      optional('tax', { kind: 'number', range: 'percent', percent: true }, 'tax rate,withholding tax rate,steuersatz'),
    ],
  },
  fx: {
    key: ['date', 'base', 'quote'],
    datedBy: 'date',
    level: BASKETS,
    selection: BASKETS,
    columns: [
      date,
      needed('base', CURRENCY, 'base currency,from'),
      needed('quote', CURRENCY, 'quote currency,to'),
      needed('rate', POSITIVE, 'fx rate,exchange rate,kurs,wechselkurs'),
    ],
  },
  series: {
    key: ['date', 'series'],
    datedBy: 'date',
    level: { readBy: (rulebook) => !isBasket(rulebook) },
    selection: BY_FACTORS,
    columns: [
      date,
      needed('series', TEXT, 'series id,reihe'),
      needed('value', { ...ANY, percent: true }, 'wert,level'),
    ],
  },
  withholding: {
    key: ['date', 'country'],
    datedBy: 'date',
    level: BASKETS,
    selection: undefined,
    columns: [
      date,
      needed('country', COUNTRY, 'land'),
      needed('percent', { kind: 'number', range: 'percent', percent: true }, 'rate,tax,tax rate,prozent,steuersatz'),
    ],
  },
  themes: {
    key: ['date', 'theme', 'id'],
    datedBy: 'date',
    level: undefined,
    selection: screening('theme'),
    columns: [
      date,
      needed('theme', TEXT, 'thema'),
      id,
      needed('relevant', YES_NO),
      optional('category', TEXT, 'kategorie'),
      optional('score', ANY),
      optional('reason', TEXT, 'grund'),
    ],
  },
  lists: {
    key: ['list', 'id', 'from'],
    datedBy: 'from',
    level: undefined,
    selection: screening('list'),
    columns: [
      needed('list', TEXT, 'liste'),
      id,
      needed('from', DATE, 'start,von'),
      optional('to', DATE, 'end,until,bis'),
    ],
  },
  fundamentals: {
    key: ['id', 'period_end', 'published'],
    datedBy: 'published',
    level: undefined,
    selection: BY_FACTORS,
    columns: [
      id,
      needed('period_end', DATE, 'period ending'),
      needed('published', DATE, 'publication date,filed'),
      ...REPORT_FIGURES.map((name) => optional(name, { ...ANY, counted: true })),
    ],
  },
  compositions: {
    key: ['date', 'index', 'id'],
    replacedBy: ['index', 'date'],
    datedBy: 'date',
    level: undefined,
    selection: ofKind('committee-list'),
    columns: [date, needed('index', TEXT), id, optional('weight', FRACTION, 'gewicht'), optional('shares', POSITIVE)],
  },
  holidays: {
    key: ['exchange', 'date'],
    replacedBy: ['exchange', 'date'],
    yearly: true,
    builtIn: true,
    datedBy: 'date',
    level: { readBy: () => true },
    selection: BASKETS,
    columns: [
      needed('exchange', CODE, 'mic,börse'),
      date,
      needed('kind', { kind: 'choice', choices: ['closed', 'early'] }, 'type,art'),
    ],
  },
  calendar_changes: {
    key: ['exchange', 'date'],
    builtIn: true,
    datedBy: 'date',
    level: { readBy: () => true },
    selection: BASKETS,
    columns: [
      needed('exchange', CODE, 'mic,börse'),
      date,
      needed('kind', { kind: 'choice', choices: ['closed', 'early', 'open'] }, 'type,art'),
    ],
  },
  tickers: {
    key: ['date', 'id'],
    datedBy: 'date',
    level: undefined,
    selection: undefined,
    columns: [date, id, needed('new_ticker', TEXT, 'new symbol')],
  },
  currency_changes: {
    key: ['date', 'id'],
    datedBy: 'date',
    level: BASKETS,
    selection: BASKETS,
    columns: [
      date,
      id,
      needed('old_currency', CURRENCY, 'from currency'),
      needed('new_currency', CURRENCY, 'to currency'),
    ],
  },
  country_groups: {
    key: ['group', 'country', 'from'],
    replacedBy: ['group'],
    builtIn: true,
    datedBy: undefined,
    level: undefined,
    selection: screening('country'),
    columns: [
      needed('group', TEXT),
      needed('country', COUNTRY, 'land'),
      optional('from', DATE, 'start,von'),
      optional('to', DATE, 'end,until,bis'),
    ],
  },
};

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];
