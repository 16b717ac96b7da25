import { expect, test } from 'vitest';
import { Calculator } from '../calculator';
import { checkDay } from '../checks';
import { SelectionDay } from '../selection/selection-day';
import { action, march, marketOf, rate, rulebookOf, run } from '../testing/fixtures';

// A euro is 2 dollars throughout. A is quoted in dollars, and from 3 March in euros.
const requoted = (closes, tables = {}) =>
  marketOf({
    closes: { A: closes, B: closes.map(() => 100) },
    fx: [rate(1, 'EUR', 'USD', 2)],
    currency_changes: [{ id: 'A', date: march(3), old_currency: 'USD', new_currency: 'EUR' }],
    ...tables,
  });

test.each(['USD', 'EUR'])('closes keep the currency of their day, whichever the security is given: %s', (currency) => {
  expect(run(rulebookOf(), requoted([100, 100, 50, 55], { securities: { A: { currency } } })).levels).toEqual([
    100, 100, 100, 105,
  ]);
});

test('a close that is carried over the change stays in its own currency', () => {
  expect(run(rulebookOf(), requoted([100, 100, null, 50])).levels).toEqual([100, 100, 100, 100]);
});

test('an amount on the day of the change is in the new currency', () => {
  const paying = requoted([100, 100, 45], { actions: [action(3, 'A', 'cash_dividend', { amount: 5 })] });
  expect(run(rulebookOf(), paying).levels).toEqual([100, 100, 100]);
  const bought = requoted([100, 100, 59, 59], { actions: [action(3, 'A', 'takeover', { price: 60 })] });
  for (const exits of ['freeze', 'remove'])
    expect(run(rulebookOf({ exits }), bought).levels).toEqual([100, 100, 110, 110]);
});

test('the change is no move, no return and no change in the value traded', () => {
  const market = requoted([100, 100, 50, 50]);
  const calculator = new Calculator(rulebookOf(), market);
  expect(checkDay(calculator, run(rulebookOf(), market).on(march(2)).state)).toEqual([]);
  const on = new SelectionDay(calculator.basket.pricing, calculator.calendar, march(4));
  expect(on.returns(market.listing('A'), 3)).toEqual([0, 0, 0]);
  expect(on.adv(market.listing('A'), { months: 1 }).toFixed()).toBe('100000');
});
