import { readXlsx } from 'hucre/xlsx';
import { HyperFormula } from 'hyperformula';
import { expect, test } from 'vitest';
import { dec, sum } from '../engine/decimal';
import { applyLimits } from '../engine/selection/limits';
import { weightsWorkbook } from './weights-workbook';

const SHARES = [600, 280, 80, 25, 15];

function engineWeights(prices, excess, floor) {
  const sizes = SHARES.map((shares, i) => dec(shares).times(prices[i]));
  const raw = sizes.map((size, i) => ({ id: `S${i}`, weight: size.div(sum(sizes)), limit: dec('0.3') }));
  const { weights, weighting } = applyLimits(undefined, { excess, floor }, raw);
  return { weights, ...weighting };
}

test.each([['proportional'], ['equal'], ['proportional', '0.08']])(
  "the formulas give the engine's weights, and follow a changed price (%s %s)",
  async (excess, floor) => {
    const { raw, weights, passes } = engineWeights([10, 10, 10, 10, 10], excess, floor);
    const lines = raw.map(({ id, weight }, i) => ({
      ticker: id,
      name: '=1+1',
      currency: 'USD',
      price: '10',
      rate: '1',
      shares: `${SHARES[i]}`,
      raw: `${weight}`,
      limit: '0.3',
      weight: `${weights[i]}`,
    }));
    const bytes = await weightsWorkbook({
      title: 'T',
      notes: [],
      size: 'market-cap',
      excess,
      floor,
      passes: passes.length,
      lines,
      pool: { header: ['Company'], rows: [] },
    });
    const [sheet] = (await readXlsx(bytes)).sheets;
    expect([sheet.rows[3][0], sheet.cells.get('3,0')?.formula]).toEqual(['=1+1', undefined]);

    // Only the formulas are handed over, so no stored result can stand in for one.
    const cells = sheet.rows.map((row, r) =>
      row.map((value, c) => {
        const formula = sheet.cells.get(`${r},${c}`)?.formula;
        return formula ? `=${formula}` : value;
      }),
    );
    const spreadsheet = HyperFormula.buildFromArray(cells, { licenseKey: 'gpl-v3', useArrayArithmetic: true });
    const expectWeights = (expected) =>
      expected.forEach((weight, i) =>
        expect(spreadsheet.getCellValue({ sheet: 0, row: 3 + i, col: 10 })).toBeCloseTo(weight.toNumber(), 9),
      );
    expectWeights(weights);
    // A preview shows the stored results, so they must be what the formulas give.
    for (const [place, { formula, formulaResult }] of sheet.cells) {
      const [row, col] = place.split(',').map(Number);
      if (formula) expect(formulaResult, place).toBeCloseTo(spreadsheet.getCellValue({ sheet: 0, row, col }), 9);
    }
    spreadsheet.setCellContents({ sheet: 0, row: 5, col: 3 }, 45);
    expectWeights(engineWeights([10, 10, 45, 10, 10], excess, floor).weights);
  },
);
