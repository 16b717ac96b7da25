import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { readMarketFolder } from '../files/market-folder';
import { loadRulebook } from '../files/rulebooks/load-rulebook';
import { folderWith } from '../testing/command';
import { hasShared, needingShared, shared, sharedRows } from '../testing/shared';
import { basketOf } from './basket/basket';
import { calculate } from './calculate';
import { groupBy } from './collections';
import { addDays, isWeekend } from './day';
import { dec, fixed } from './decimal';
import { Market } from './market/market';
import { priceColumns } from './market/price-columns';
import { parseRulebook } from './rulebook/schema';
import { select } from './selection/select';
import { rulebookOf } from './testing/fixtures';

const resultsOf = (rulebook, market, options) =>
  Array.from(calculate({ rulebook, dependencies: [] }, market, options), ({ result }) => result);

describe.skipIf(!hasShared)(needingShared("a separate implementation's methodologies"), () => {
  const names = hasShared ? readdirSync(shared('expected/methodologies')).filter((name) => name.endsWith('.yaml')) : [];
  let market;
  async function withExtras() {
    const extras = ['securities.csv', 'fields.csv'].map((name) => [
      name,
      readFileSync(shared('data/us-large-caps-extras', name)),
    ]);
    const { securities, fields } = await readMarketFolder(folderWith(Object.fromEntries(extras)), {
      tables: ['securities', 'fields'],
    });
    return new Market({ ...(await readMarketFolder(shared('data/us-large-caps'))), securities, fields });
  }

  test.each(names)('%s', async (name) => {
    const file = `expected/methodologies/${name.replace('.yaml', '')}`;
    const { rulebook } = loadRulebook(shared(`${file}.yaml`));
    const levels = sharedRows(`${file}.levels.csv`);
    const days = resultsOf(rulebook, await (market ??= withExtras()), { to: levels.at(-1)[0] });
    if (rulebook.kind === 'basket')
      expect(
        days.flatMap(({ selections }) =>
          selections.flatMap(({ plan }) =>
            plan.targets.map(({ id, weight }) => [plan.selectionDay, plan.rebalanceDay, id, fixed(weight, 8)]),
          ),
        ),
      ).toEqual(sharedRows(`${file}.rebalances.csv`));
    expect(
      days.map(({ day, level, divisor }) => [day, fixed(level, 2), ...(divisor ? [fixed(divisor, 6)] : [])]),
    ).toEqual(levels);
  });
});

describe.skipIf(!hasShared)(needingShared('what other providers published'), () => {
  function table(name) {
    const bytes = readFileSync(shared('data/published-methods', name));
    return parse(name.endsWith('.gz') ? gunzipSync(bytes) : bytes, { columns: true });
  }
  const security = (id, more) => ({ id, name: id, currency: 'USD', exchange: 'OWN', country: 'US', ...more });

  /** A calendar that is open on exactly some days, from the first to the last. */
  function openOn(days) {
    const [open, changes] = [new Set(days), []];
    for (let date = days[0]; date <= days.at(-1); date = addDays(date, 1))
      if (open.has(date) === isWeekend(date))
        changes.push({ exchange: 'WEEKDAYS', date, kind: open.has(date) ? 'open' : 'closed' });
    return changes;
  }

  /** Selects on one day among companies that each have one close, and any fields. */
  function selectAmong(companies, rules, current = []) {
    const day = '2021-03-19';
    const market = new Market({
      securities: companies.map(({ id, issuer }) => security(id, { issuer })),
      shares: companies.map(({ id, shares = '1', free_float }) => ({ id, date: day, shares, free_float })),
      prices: priceColumns(companies.map(({ id, close = '1' }) => ({ id, date: day, close }))),
      fields: companies.map(({ id, value }) => ({ id, date: day, field: 'given', value })),
    });
    return select(basketOf(rulebookOf(rules), market), {
      scheduledDay: day,
      selectionDay: day,
      rebalanceDay: day,
      current,
    }).plan.targets;
  }

  test("MOEX's limits: all 14 reviews, every weight within 1e-4", () => {
    const reviews = groupBy(table('moex-capping.csv'), (row) => row.first_day);
    const limits = [
      { type: 'cap', per: 'issuer', limit: '15%' },
      { type: 'largest', per: 'issuer', count: 5, limit: '55%' },
    ];
    expect(reviews.size).toBe(14);
    for (const rows of reviews.values()) {
      const targets = selectAmong(
        rows.map((row) => ({ ...row, value: row.extra_factor })),
        {
          weighting: { by: 'measure', of: { product: ['free-float-cap', { field: 'given' }] }, limits },
        },
      );
      const weights = new Map(targets.map(({ id, weight }) => [id, weight]));
      expect(rows.filter(({ id, weight }) => weights.get(id).minus(weight).abs().gt('1e-4'))).toEqual([]);
    }
  });

  test("MOEX's levels: all 570 days within 2.1 basis points", () => {
    const [bases, closes, published] = ['moex-bases.csv', 'moex-prices.csv.gz', 'moex-levels.csv'].map(table);
    const days = published.map(({ date }) => date);
    const market = new Market({
      securities: [...new Set([...bases, ...closes].map(({ id }) => id))].map((id) => security(id)),
      prices: priceColumns(closes),
      calendar_changes: openOn(days),
      compositions: bases.map(({ first_day, id, shares, free_float, factor }) => ({
        index: 'moex',
        id,
        date: days.findLast((day) => day < first_day),
        shares: dec(shares).times(free_float).times(factor).toFixed(),
      })),
    });
    const {
      schedule: _schedule,
      selection: _selection,
      weighting: _weighting,
      ...common
    } = rulebookOf({ variants: ['PR'] });
    const rulebook = parseRulebook({
      ...common,
      kind: 'committee-list',
      compositions: 'moex',
      start: { date: days[0], level: published[0].level },
    });
    const levels = resultsOf(rulebook, market, { to: days.at(-1) });
    expect([levels.slice(1).length, levels.map(({ day }) => day)]).toEqual([570, days]);
    expect(levels.filter(({ level }, i) => level.div(published[i].level).minus(1).abs().gt('0.00021'))).toEqual([]);
  });

  test('the STOXX Europe 600: 5,391 of 5,400 places', () => {
    const selection = {
      rank: { by: 'measure', of: { field: 'given' }, order: 'lowest' },
      pick: { count: 600, buffer: { always: 550, keepUpTo: 750 } },
    };
    const places = [...groupBy(table('stoxx600-reviews.csv.gz'), (row) => row.review).values()].flatMap((rows) => {
      const idsWith = (column) => rows.filter((row) => row[column] === '1').map(({ id }) => id);
      const members = new Set(idsWith('member_after'));
      return selectAmong(
        rows.map(({ id, rank }) => ({ id, value: rank })),
        { selection },
        idsWith('member_before'),
      ).map(({ id }) => members.has(id));
    });
    expect([places.length, places.filter(Boolean).length]).toEqual([5400, 5391]);
  });

  const overlayOf = (fields) =>
    parseRulebook({
      id: 'test',
      name: 'Test',
      currency: 'USD',
      calendar: 'WEEKDAYS',
      rate: { series: 'rate' },
      ...fields,
    });
  const seriesOf = (rows, series, column) =>
    rows.flatMap((row) => (row[column] ? { date: row.date, series, value: row[column] } : []));

  test.each([
    ['sofr', 1, 'calendar/360', { level: 8 }, []],
    ['estr', 100, 'calendar/360', { level: 8 }, []],
    ['sonia', 100, 'calendar/365', { level: 8 }, ['2023-02-14']],
    ['saron', 10000, 'calendar/360', { level: 6, carry: 'rounded' }, []],
  ])('the compounded index of %s: every level', (name, level, dayCount, decimals, exceptions) => {
    const rows = table(`${name}.csv`);
    const market = new Market({
      series: seriesOf(rows, 'rate', 'rate_percent'),
      calendar_changes: openOn(rows.map(({ date }) => date)),
    });
    const rulebook = overlayOf({
      kind: 'fixed-exposure',
      exposure: 0,
      start: { date: rows[0].date, level },
      dayCount,
      decimals,
    });
    const levels = resultsOf(rulebook, market, { to: rows.at(-1).date });
    expect(levels).toHaveLength(rows.length);
    expect(rows.filter(({ index }, i) => index && !levels[i].level.eq(index)).map(({ date }) => date)).toEqual(
      exceptions,
    );
  });

  test("the S&P 500's risk control index: 248 days within 0.01", () => {
    const rows = table('sp500-risk-control.csv');
    const market = new Market({
      series: [...seriesOf(rows, 'spx', 'spx'), ...seriesOf(rows, 'rate', 'sofr_percent')],
      calendar_changes: openOn(rows.map(({ date }) => date)),
    });
    const rulebook = overlayOf({
      kind: 'volatility-target',
      underlying: { series: 'spx' },
      rate: { series: 'rate', spread: '0.13088%' },
      ...{ target: '10%', maxExposure: '100%', windows: [20, 40], lag: 3, return: 'total' },
      ...{ start: { date: '2025-01-03', level: '1555.18' }, dayCount: 'calendar/360', decimals: { level: 2 } },
    });
    const published = new Map(rows.map(({ date, published: level }) => [date, level]));
    const levels = resultsOf(rulebook, market)
      .slice(1)
      .filter(({ day }) => published.get(day));
    expect([
      levels.length,
      levels.filter(({ day, level }) => level.minus(published.get(day)).abs().gt('0.01')),
    ]).toEqual([248, []]);
  });
});
