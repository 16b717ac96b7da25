import { ACTION_TYPES, REPORT_FIGURES, type MarketRows } from '../../engine/market/rows';
import { isBasket } from '../../engine/rulebook/kind';
import { fieldsIn, screensIn } from '../../engine/rulebook/measures-used';
import type { Rulebook } from '../../engine/rulebook/schema';
import type { Screen } from '../../engine/rulebook/selection-schema';

export type RowTable = keyof MarketRows;
export type TableName = RowTable | 'prices';

export type NumberRange = 'any' | 'positive' | 'not-negative' | 'fraction' | 'percent';

export type ColumnType =
  /** A `name` is text that rows are found by, and a `code` one in capitals. */
  | { kind: 'text' | 'name' | 'date' | 'ratio' | 'yes-no' | 'currency' | 'country' | 'exchange' | 'code' }
  /** `counted` numbers are whole as a rule, so 1.234 among them is a thousand and more. */
  | {
      kind: 'number';
      range: NumberRange;
      counted?: boolean;
      percent?: boolean;
      /** What is no number is kept as text. */ orText?: boolean;
    }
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
  /** Columns that a file may have, which are held against what is known and are not stored. */
  checked?: readonly Column[];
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

const screensOf = (rulebook: Rulebook): Screen[] => (rulebook.kind === 'basket' ? screensIn(rulebook) : []);

const BASKETS: Bearing = { readBy: isBasket };
const BY_FACTORS: Bearing = {
  readBy: (rulebook) => rulebook.kind === 'basket' && rulebook.selection.rank?.by === 'factors',
};
const ofKind = (wanted: Rulebook['kind']): Bearing => ({ readBy: ({ kind }) => kind === wanted });
const screening = (wanted: Screen['type']): Bearing => ({
  readBy: (rulebook) => screensOf(rulebook).some(({ type }) => type === wanted),
});

const BY_FIELDS: Bearing = { readBy: (rulebook) => Object.values(fieldsIn(rulebook)).flat().length > 0 };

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
const NAME = { kind: 'name' } as const;
const DATE = { kind: 'date' } as const;
const CURRENCY = { kind: 'currency' } as const;
const COUNTRY = { kind: 'country' } as const;
const CODE = { kind: 'code' } as const;
const YES_NO = { kind: 'yes-no' } as const;
const ANY = { kind: 'number', range: 'any' } as const;
const POSITIVE = { kind: 'number', range: 'positive' } as const;
const NOT_NEGATIVE = { kind: 'number', range: 'not-negative' } as const;
const FRACTION = { kind: 'number', range: 'fraction' } as const;

const id = needed(
  'id',
  NAME,
  'ticker,symbol,security,security id,instrument,kürzel,wertpapier,old ticker,old symbol,holding ticker,issuer ticker,emittententicker,symbole,mnémo,mnémonique,code,isin,code isin,sedol,ric,bloomberg,bloomberg ticker',
);
const date = needed(
  'date',
  DATE,
  'datum,day,as of,as of date,trade date,trading date,timestamp,tag,stichtag,handelstag,séance,date de séance,dates,date1,datetime,time period,observation date,effective date,business date,price date',
);
const CURRENCY_SYNONYMS = 'ccy,curr,währung,waehrung,devise,monnaie';
const exchange = needed('exchange', { kind: 'exchange' }, 'mic,börse,boerse,handelsplatz,bourse,place de cotation');

const HALF_DAY = { half_day: 'early', early_close: 'early' };
const CODES = ['isin', 'sedol', 'ric', 'bloomberg'];

export const TABLES: Record<TableName, TableDefinition> = {
  securities: {
    key: ['id'],
    datedBy: undefined,
    level: {
      ...BASKETS,
      ignores: ['name', ...CODES, 'sector', 'description', 'restricted', 'issuer', 'primary', 'regulated'],
    },
    selection: { ...BASKETS, ignores: ['name', ...CODES, 'tax_country'] },
    columns: [
      id,
      needed('name', TEXT, 'company,company name,security name,unternehmen,firma,nom,société,libellé'),
      needed('currency', CURRENCY, CURRENCY_SYNONYMS),
      exchange,
      needed('country', COUNTRY, 'land,country of listing,listing country,pays'),
      optional('isin', CODE),
      optional('tax_country', COUNTRY, 'steuerland'),
      optional('sector', TEXT, 'sektor,branche,secteur'),
      optional('description', TEXT, 'beschreibung,business description,summary'),
      optional('restricted', YES_NO),
      optional('issuer', TEXT, 'issuer id,emittent'),
      optional('primary', YES_NO, 'primary listing,hauptnotierung'),
      optional('regulated', YES_NO, 'regulated exchange,regulated market'),
      optional('sedol', CODE),
      optional('ric', NAME, 'reuters code'),
      optional('bloomberg', NAME, 'bloomberg ticker,bbg ticker'),
    ],
  },
  prices: {
    checked: [optional('currency', CURRENCY, CURRENCY_SYNONYMS)],
    key: ['date', 'id'],
    datedBy: 'date',
    level: BASKETS,
    selection: BASKETS,
    columns: [
      date,
      id,
      needed(
        'close',
        POSITIVE,
        'closing price,close price,close/last,schlusskurs,schluss,clôture,clot,cours de clôture,fermeture,px last,last,last price,letzter,zuletzt,dernier,price,kurs,cours',
      ),
      optional(
        'volume',
        { ...NOT_NEGATIVE, counted: true },
        'vol,stück,stücke,stuecke,umsatz in stück,volumen,px volume,total traded quantity,ttl trd qnty,tottrdqty,shares traded,number of shares,quantité,titres échangés',
      ),
    ],
  },
  shares: {
    key: ['date', 'id'],
    datedBy: 'date',
    // A replacement needs a share count to be in a pool.
    level: { readBy: (rulebook) => rulebook.kind === 'basket' && !!rulebook.replacement },
    selection: ofKind('basket'),
    columns: [
      date,
      id,
      needed(
        'shares',
        { ...POSITIVE, counted: true },
        'shares outstanding,share count,number of shares,aktien,anzahl aktien,aktienanzahl,nombre d’actions,actions en circulation',
      ),
      optional('free_float', FRACTION, 'float,free float factor,streubesitz,flottant'),
    ],
  },
  actions: {
    key: ['ex_date', 'id', 'type', 'other_id'],
    datedBy: 'ex_date',
    level: BASKETS,
    selection: BASKETS,
    columns: [
      needed('ex_date', DATE, 'ex day,ex tag,ex datum,ex dividend date,date de détachement,effective date,date,datum'),
      id,
      needed(
        'type',
        {
          kind: 'choice',
          choices: ACTION_TYPES,
          aliases: {
            dividend: 'cash_dividend',
            dividende: 'cash_dividend',
            sonderdividende: 'special_dividend',
            aktiensplit: 'split',
            stock_split: 'split',
            nationalization: 'nationalisation',
            bonus_issue: 'stock_distribution',
            end_of_insolvency: 'insolvency_end',
          },
        },
        'action,action type,event,typ,art',
      ),
      optional('amount', NOT_NEGATIVE, 'betrag,montant'),
      optional('currency', CURRENCY, CURRENCY_SYNONYMS),
      optional('ratio', { kind: 'ratio' }, 'verhältnis,parité'),
      optional('price', NOT_NEGATIVE, 'preis,prix'),
      optional('other_id', NAME, 'other ticker,other symbol'),
      optional('announced', DATE, 'announcement date'),
      optional('tax', { kind: 'number', range: 'percent', percent: true }, 'tax rate,withholding tax rate,steuersatz'),
    ],
  },
  fx: {
    key: ['date', 'base', 'quote'],
    datedBy: 'date',
    level: { readBy: (rulebook) => isBasket(rulebook) || rulebook.kind === 'fixed-exposure' },
    selection: BASKETS,
    columns: [
      date,
      needed('base', CURRENCY, 'base currency,from'),
      needed('quote', CURRENCY, 'quote currency,to'),
      needed('rate', POSITIVE, 'fx rate,exchange rate,kurs,wechselkurs,taux,taux de change,cours'),
    ],
  },
  series: {
    key: ['date', 'series'],
    datedBy: 'date',
    level: { readBy: (rulebook) => !isBasket(rulebook) },
    selection: BY_FACTORS,
    columns: [
      date,
      needed('series', NAME, 'series id,reihe,série,rate type,index,indice,symbol,key'),
      needed(
        'value',
        { ...ANY, percent: true },
        'wert,valeur,level,index value,index level,indexstand,obs value,rate,zinssatz,taux,close',
      ),
    ],
  },
  withholding: {
    key: ['date', 'country'],
    datedBy: 'date',
    level: BASKETS,
    selection: undefined,
    columns: [
      date,
      needed('country', COUNTRY, 'land,pays'),
      needed(
        'percent',
        { kind: 'number', range: 'percent', percent: true },
        'rate,tax,tax rate,prozent,steuersatz,taux',
      ),
    ],
  },
  themes: {
    key: ['date', 'theme', 'id'],
    datedBy: 'date',
    level: undefined,
    // A verdict's tier and revenue share are fields.
    selection: { readBy: (rulebook) => [screening('theme'), BY_FIELDS].some(({ readBy }) => readBy(rulebook)) },
    columns: [
      date,
      needed('theme', NAME, 'thema'),
      id,
      needed('relevant', YES_NO),
      optional('category', TEXT, 'kategorie'),
      optional('score', ANY),
      optional('reason', TEXT, 'grund'),
    ],
  },
  fields: {
    key: ['date', 'id', 'field'],
    datedBy: 'date',
    level: undefined,
    selection: BY_FIELDS,
    columns: [
      date,
      id,
      needed('field', NAME, 'field name,attribute,feld,merkmal,champ'),
      needed('value', { ...ANY, orText: true }, 'wert,valeur'),
    ],
  },
  descriptions: {
    key: ['id', 'date'],
    datedBy: undefined,
    level: undefined,
    selection: screening('theme'),
    columns: [
      id,
      needed('description', TEXT, 'beschreibung,business description'),
      optional('date', DATE, 'datum,as of,stichtag'),
      optional('name', TEXT, 'company,company name,unternehmen,firma,nom,société'),
      optional('country', TEXT, 'land,pays'),
      optional('sector', TEXT, 'sektor,branche,secteur'),
    ],
  },
  lists: {
    key: ['list', 'id', 'from'],
    datedBy: 'from',
    level: undefined,
    selection: screening('list'),
    columns: [
      needed('list', NAME, 'liste'),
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
    columns: [
      date,
      needed('index', NAME),
      id,
      optional('weight', FRACTION, 'gewicht,gewichtung,poids,pondération'),
      optional('shares', POSITIVE),
    ],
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
      exchange,
      date,
      needed('kind', { kind: 'choice', choices: ['closed', 'early'], aliases: HALF_DAY }, 'type,art'),
    ],
  },
  calendar_changes: {
    key: ['exchange', 'date'],
    builtIn: true,
    datedBy: 'date',
    level: { readBy: () => true },
    selection: BASKETS,
    columns: [
      exchange,
      date,
      needed('kind', { kind: 'choice', choices: ['closed', 'early', 'open'], aliases: HALF_DAY }, 'type,art'),
    ],
  },
  tickers: {
    key: ['date', 'id'],
    datedBy: 'date',
    level: undefined,
    selection: undefined,
    columns: [date, id, needed('new_ticker', NAME, 'new symbol')],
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
      needed('group', NAME),
      needed('country', COUNTRY, 'land,pays'),
      optional('from', DATE, 'start,von'),
      optional('to', DATE, 'end,until,bis'),
    ],
  },
};

export const TABLE_NAMES = Object.keys(TABLES) as TableName[];

export const columnsRead = (table: TableName): Column[] => [...TABLES[table].columns, ...(TABLES[table].checked ?? [])];

export const columnOf = (table: TableName, name: string): Column =>
  columnsRead(table).find((each) => each.name === name) as Column;
