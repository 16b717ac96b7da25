import type { Calendar } from '../engine/calendar/calendar';
import { addDays, dateOf, dayOf, monthOf, yearOf, type Day } from '../engine/day';
import { REPORT_FIGURES, type ReportFigure } from '../engine/market/rows';
import type { CsvCell } from '../files/csv-out';
import type { Chance } from './chance';
import type { InventedCompany } from './companies';

export type Rows = CsvCell[][];

export interface History {
  prices: Rows;
  shares: Rows;
  actions: Rows;
  fundamentals: Rows;
}

export const HISTORY_HEADERS: Record<keyof History, string[]> = {
  prices: ['date', 'id', 'close', 'volume'],
  shares: ['date', 'id', 'shares', 'free_float'],
  actions: ['ex_date', 'id', 'type', 'amount', 'ratio', 'price'],
  fundamentals: ['id', 'period_end', 'published', ...REPORT_FIGURES],
};

function report(chance: Chance, assets: number, shares: number): number[] {
  const part = (low: number, high: number, of = assets): number => Math.round(of * chance.between(low, high));
  const [sales, debt, income] = [part(0.5, 1.2), part(0.1, 0.3), part(-0.01, 0.09)];
  const figures: Record<ReportFigure, number> = {
    total_assets: Math.round(assets),
    current_assets: part(0.25, 0.4),
    current_liabilities: part(0.15, 0.28),
    long_term_debt: debt,
    long_term_liabilities: part(1.1, 1.4, debt),
    book_equity: part(0.3, 0.45),
    cash: part(0.04, 0.12),
    total_debt: part(1.05, 1.3, debt),
    sales,
    gross_profit: part(0.25, 0.45, sales),
    net_income: income,
    ebitda: income + part(0.04, 0.08),
    operating_cash_flow: income + part(-0.01, 0.05),
    free_cash_flow: part(0.4, 1.1, income),
    forward_earnings: part(0.9, 1.3, income),
    shares: Math.round(shares),
  };
  return REPORT_FIGURES.map((name) => figures[name]);
}

/** One company's closes, share counts, actions and reports. `market` is each weekday's common return. */
export function inventHistory(
  chance: Chance,
  company: InventedCompany,
  calendar: Calendar,
  market: readonly { day: Day; change: number }[],
): History {
  const { id, venue, business } = company;
  const history: History = { prices: [], shares: [], actions: [], fundamentals: [] };
  const [beta, noise] = business.theme
    ? [chance.between(0.9, 1.4), chance.between(0.012, 0.024)]
    : [chance.between(0.5, 1.1), chance.between(0.006, 0.016)];
  const [dividendYield, dividendMonth] = [
    chance.happens(0.75) ? chance.between(0.005, 0.04) : 0,
    Math.floor(chance.between(3, 9)),
  ];
  const [turnover, freeFloat, bookToPrice] = [
    chance.magnitude(0.0012, 0.008),
    chance.between(0.4, 1).toFixed(2),
    chance.magnitude(0.5, 2.5),
  ];
  const reportingUnit = venue.currency === 'GBX' ? 100 : 1;
  let price = chance.magnitude(15, 160) * venue.perEuro;
  let shares = (company.marketCap * venue.perEuro) / price;
  let [year, paidIn] = [0, 0];

  const addReport = (ofYear: number): void => {
    const published = addDays(dayOf(ofYear, 12, 31), Math.floor(chance.between(50, 100)));
    const assets = (shares * price * bookToPrice * chance.between(0.9, 1.1)) / reportingUnit;
    const figures = report(chance, assets, shares);
    if (published <= market[market.length - 1].day)
      history.fundamentals.push([id, dayOf(ofYear, 12, 31), published, ...figures]);
  };
  const act = (
    day: Day,
    type: string,
    {
      amount = 0,
      ratio = '',
      offer = 0,
      count = 1,
      cash = amount,
    }: Partial<{ amount: number; ratio: string; offer: number; count: number; cash: number }>,
  ): void => {
    history.actions.push([day, id, type, amount ? amount.toFixed(2) : '', ratio, offer ? offer.toFixed(2) : '']);
    price = (price - cash) / count;
    shares *= count;
  };

  for (const back of [3, 2]) addReport(yearOf(market[0].day) - back);
  let pending = 0;
  for (const { day, change } of market) {
    pending += beta * change + noise * chance.normal();
    if (!calendar.isOpen(day)) continue;
    const started = history.prices.length > 0;

    if (yearOf(day) !== year) {
      year = yearOf(day);
      shares *= chance.between(0.98, 1.04);
      history.shares.push([day, id, Math.round(shares), freeFloat]);
      addReport(year - 1);
    } else if (started && dividendYield && monthOf(day) === dividendMonth && dateOf(day) > 8 && paidIn !== year) {
      paidIn = year;
      act(day, 'cash_dividend', { amount: Math.max(0.01, price * dividendYield) });
    } else if (price > 280 * venue.perEuro) act(day, 'split', { ratio: '3', count: 3 });
    else if (price < 2 * venue.perEuro) act(day, 'split', { ratio: '1:10', count: 0.1 });
    else if (chance.happens(1 / 8000)) act(day, 'special_dividend', { amount: price * 0.06 });
    else if (chance.happens(1 / 9000))
      act(day, 'rights_issue', { ratio: '2:7', offer: price * 0.7, count: 9 / 7, cash: -price * 0.2 });
    else if (chance.happens(1 / 12_000)) act(day, 'stock_distribution', { ratio: '1:10', count: 1.1 });
    else if (chance.happens(1 / 60_000)) {
      act(day, 'takeover', { offer: price * 1.2 });
      break;
    }

    price *= Math.exp(pending);
    pending = 0;
    history.prices.push([
      day,
      id,
      price.toFixed(venue.perEuro > 50 ? 0 : 2),
      Math.round(shares * turnover * chance.magnitude(0.5, 2)),
    ]);
  }
  return history;
}
