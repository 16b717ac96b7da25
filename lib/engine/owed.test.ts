import { describe, expect, test } from 'vitest';
import { Calculator } from './calculator';
import { owedBy } from './owed';
import { parseRulebook } from './rulebook/schema';
import { march, marketOf, reviewOn, rulebookOf } from './testing/fixtures';

const closed = (exchange, ...dates) => dates.map((date) => ({ exchange, date: march(date), kind: 'closed' }));
const OWING = { after: march(1), commitments: [], earliest: march(1), isSuspended: () => false };

function owed(rulebook, tables, day, owing = {}, options = {}) {
  const market = marketOf({ closes: { A: [1], B: [1] }, securities: { B: { exchange: 'XLON' } }, ...tables });
  return owedBy(new Calculator(rulebook, market, options), march(day), { ...OWING, ...owing });
}

const rebalance = (more) => ({
  id: 'r',
  kind: 'rebalance',
  day: march(19),
  selectionDay: march(12),
  companies: ['A', 'B'],
  ...more,
});
const dueOn = (rulebook, holidays, commitment, owing) =>
  owed(rulebook, { holidays }, 31, { after: march(31), commitments: [commitment], ...owing })[0].day;

describe('a decision whose day is closed', () => {
  const rolling = (roll) => rulebookOf({ schedule: reviewOn(19, 5, roll) });

  test("moves by the rulebook's roll", () => {
    expect(dueOn(rolling('following'), closed('WEEKDAYS', 19), rebalance())).toBe(march(22));
    expect(dueOn(rolling('preceding'), closed('WEEKDAYS', 19), rebalance())).toBe(march(18));
    expect(dueOn(rolling('components'), closed('XLON', 19, 22), rebalance())).toBe(march(23));
    expect(dueOn(rolling('following'), closed('XLON', 19), rebalance())).toBe(march(19));
  });

  test('moves on where the day before has gone, or where the committee set the day', () => {
    expect(dueOn(rolling('preceding'), closed('WEEKDAYS', 19), rebalance(), { earliest: march(19) })).toBe(march(22));
    expect(dueOn(rolling('components'), closed('XLON', 19), rebalance({ byCommittee: true }))).toBe(march(19));
    expect(dueOn(rolling('preceding'), closed('WEEKDAYS', 19), { id: 'c', kind: 'change', day: march(19) })).toBe(
      march(22),
    );
  });

  test('takes its steps with it', () => {
    const phased = rulebookOf({ schedule: reviewOn(19, 5), rebalance: { method: 'phased', days: 3 } });
    const duties = owed(phased, { holidays: closed('WEEKDAYS', 19, 23) }, 19, { commitments: [rebalance()] });
    expect(duties.at(-1)).toMatchObject({ planned: march(19), steps: [march(22), march(24), march(25)] });
  });

  test('ends an index on the last day that has a level', () => {
    const end = { id: 'e', kind: 'end', day: march(19) };
    expect(dueOn(rulebookOf(), closed('WEEKDAYS', 19), end)).toBe(march(18));
    expect(dueOn(rulebookOf(), [], end, { isSuspended: (day) => day >= march(15) })).toBe(march(12));
  });
});

describe('a review is owed', () => {
  test('from its selection day on, wherever a closure has put that', () => {
    const rulebook = rulebookOf({ schedule: reviewOn(19, 5) });
    expect(owed(rulebook, {}, 11)).toEqual([]);
    for (const day of [11, 30])
      expect(owed(rulebook, { holidays: closed('WEEKDAYS', 16) }, day)).toMatchObject([
        { dates: { selectionDay: march(11) } },
      ]);
  });

  test('by the version of the rules that holds on its selection day', () => {
    const revisions = [{ effectiveFrom: march(10), rulebook: rulebookOf({ schedule: reviewOn(26) }) }];
    const scheduled = (day) =>
      owed(rulebookOf({ schedule: reviewOn(day) }), {}, 31, {}, { revisions }).map(({ dates }) => dates.scheduledDay);
    expect([scheduled(5), scheduled(19)]).toEqual([[march(5), march(26)], [march(26)]]);
  });

  test("for each of the committee's lists, at the next close", () => {
    const { schedule, selection, weighting, ...rest } = rulebookOf();
    const rulebook = parseRulebook({ ...rest, kind: 'committee-list', compositions: 'own' });
    const compositions = [1, 6, 10].map((date) => ({ date: march(date), index: 'own', id: 'A', weight: '1' }));
    expect(owed(rulebook, { compositions }, 9)).toMatchObject([
      { listed: march(6), dates: { selectionDay: march(8) } },
    ]);
  });
});
