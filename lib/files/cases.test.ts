import { describe, expect, test } from 'vitest';
import { calculate, fixed, Market } from '../engine';
import { hasShared, needingShared, shared } from '../testing/shared';
import { readMarketFolder } from './market-folder';
import { loadRulebook } from './rulebooks/load-rulebook';
import { neededTables } from './rulebooks/needed-tables';

async function levels(name, variant) {
  const family = loadRulebook(shared('cases/data', name, 'rulebook.yaml'));
  const data = await readMarketFolder(shared('cases/data', name, 'market'), { only: neededTables(family) });
  return Array.from(calculate(family, new Market(data), { variant }), ({ result }) => fixed(result.level, 2));
}

describe.skipIf(!hasShared)(needingShared('small markets that were misread'), () => {
  test.each([
    ['xlsx-percent-tax', '984.46'],
    ['xlsx-hidden-sheet', '950.00'],
    ['xlsx-sheet-a-year', '984.46'],
    ['xlsx-1904', '984.46'],
    ['calc-ignores-tickers', '1100.00'],
    ['fils', '1009.80'],
    ['free-float-percent-header', '1080.00'],
    ['timestamp-at-close', '1050.00'],
    ['rebalance-method-default', '1000.00'],
  ])('%s ends at %s', async (name, level) => expect((await levels(name)).at(-1)).toBe(level));

  test('ticker-reuse', async () =>
    expect(await levels('ticker-reuse', 'PR')).toEqual(['1000.00', '1050.00', '1100.00', '1100.00']));

  test.each([
    ['xlsx-error-cell', "is a spreadsheet's error"],
    ['redenomination', 'A change of currency needs its first day'],
    ['price-rounds-to-zero', 'for A: its close of 0.000023 rounds to 0'],
    ['two-actions-one-day', 'add them up'],
  ])('%s is refused', (name, message) => expect(levels(name)).rejects.toThrow(message));
});
