import { Calendars } from '../engine/calendar/calendars';
import type { Day } from '../engine/day';
import { majorCurrency } from '../engine/market/exchange-rates';
import { toCsv } from '../files/csv-out';
import type { SourceFile } from '../files/tables/read-table';
import { Chance } from './chance';
import { ABROAD, inventCompanies } from './companies';
import { HISTORY_HEADERS, inventHistory, type History, type Rows } from './company-history';

const TAXES = { US: '30', DE: '26.375', FR: '25', NL: '15', IT: '26', GB: '0', JP: '15.315', CH: '35' };
/** The last day of the LIBOR panel, after which its successor is quoted. */
const LIBOR_END = '2023-06-30';

function inventSeries(chance: Chance, market: readonly { day: Day; change: number }[]): Rows {
  let [basket, euro, dollar] = [250, 1.5, 2.5];
  return market.flatMap(({ day, change }) => {
    basket *= Math.exp(1.15 * change + 0.003 * chance.normal());
    euro += 0.002 * (2.2 - euro) + 0.015 * chance.normal();
    dollar += 0.002 * (3.5 - dollar) + 0.015 * chance.normal();
    const rates = {
      EURIBOR3M: euro,
      EURIBOR6M: euro + 0.12,
      [day <= LIBOR_END ? 'USD-LIBOR-3M' : 'TERM-SOFR-3M']: dollar,
    };
    return [
      [day, 'GROWTH-PROSPECTS-BASKET', basket.toFixed(2)],
      ...Object.entries(rates).map(([name, rate]) => [day, name, rate.toFixed(3)]),
    ];
  });
}

function inventRates(chance: Chance, days: readonly Day[]): Rows {
  const rates = ABROAD.map(({ currency, perEuro }) => ({
    quote: majorCurrency(currency),
    rate: currency === 'GBX' ? perEuro / 100 : perEuro,
  }));
  return days.flatMap((day) =>
    rates.map((pair) => [day, 'EUR', pair.quote, (pair.rate *= Math.exp(0.0035 * chance.normal())).toFixed(4)]),
  );
}

const inventFields = (chance: Chance, companies: readonly { id: string }[], day: Day): Rows => [
  ['date', 'id', 'ESG score', 'Controversy'],
  ...companies.map(({ id }) => [day, id, chance.between(25, 95).toFixed(1), chance.happens(0.05) ? 'severe' : 'none']),
];

/** A whole market folder of invented companies. The same seed and dates always give the same files. */
export function inventMarket({ seed = 1, from, to }: { seed?: number; from: Day; to: Day }): SourceFile[] {
  const streams = (n: number): Chance => new Chance(seed * 100_003 + n);
  const calendars = new Calendars();
  const days = calendars.get('WEEKDAYS').openDays(from, to);
  const chance = streams(0);
  const companies = inventCompanies(chance);

  // Calm and nervous spells, so that a volatility target has something to do.
  let nerves = 0;
  const market = days.map((day) => {
    nerves = 0.975 * nerves + 0.09 * chance.normal();
    return { day, change: 0.00038 + 0.007 * Math.exp(nerves) * chance.normal() };
  });
  const histories = companies.map((company, i) =>
    inventHistory(streams(10 + i), company, calendars.get(company.venue.exchange), market),
  );
  const joined = (table: keyof History): Rows => [
    HISTORY_HEADERS[table],
    ...histories.flatMap((history) => history[table]),
  ];

  const tables: Record<string, Rows> = {
    securities: [
      ['id', 'name', 'currency', 'exchange', 'country', 'sector', 'description'],
      ...companies.map(({ id, name, venue, sector, description }) => [
        id,
        name,
        venue.currency,
        venue.exchange,
        venue.country,
        sector,
        description,
      ]),
    ],
    prices: joined('prices'),
    shares: joined('shares'),
    actions: joined('actions'),
    fundamentals: joined('fundamentals'),
    fx: [['date', 'base', 'quote', 'rate'], ...inventRates(streams(1), days)],
    series: [['date', 'series', 'value'], ...inventSeries(streams(2), market)],
    withholding: [['date', 'country', 'percent'], ...Object.entries(TAXES).map((tax) => [from, ...tax])],
    lists: [
      ['list', 'id', 'from'],
      ...companies
        .filter(({ venue }) => !['US', 'JP'].includes(venue.country))
        .map(({ id }) => ['europe-675', id, from]),
    ],
    fields: inventFields(streams(4), companies, from),
    themes: [
      ['date', 'theme', 'id', 'relevant', 'category', 'reason'],
      ...companies
        .filter(({ business, unlisted }) => business.theme && !unlisted)
        .map(({ id, business }) => [
          from,
          business.theme,
          id,
          'yes',
          business.category,
          'Its main business is in the theme.',
        ]),
    ],
  };
  return Object.entries(tables).map(([table, rows]) => ({ name: `${table}.csv`, bytes: Buffer.from(toCsv(rows)) }));
}
