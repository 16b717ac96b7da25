import { expect, test } from 'vitest';
import { approveImports } from '../../demo/decide-review';
import { dec, fixed, sum } from '../../engine/decimal';
import { OPERATOR } from '../base/access';
import { amendReview } from '../decisions/review/amend-review';
import { getIndex } from '../record/indices/stored-index';
import { importing, REVIEW, runAndRead, runApprovingAll } from '../testing/cast';
import { addOwn, closes, levels, live, NO_REVIEWS } from '../testing/live';
import { withOpenReview } from '../testing/workspace';
import { exportPack } from './evidence/export-pack';
import { replayPack } from './evidence/replay-pack';
import { verifyWorkspace } from './evidence/verify';
import { viewDay } from './indices/view-day';
import { viewIndex } from './indices/view-index';
import { viewComposition } from './public/compositions';
import { STRANGER } from './public/reader';
import { viewDecision } from './reviews/view-decision';
import { viewPool } from './reviews/view-pool';
import { viewWeights } from './reviews/view-weights';
import { viewWhatIf } from './reviews/what-if';

async function expectToReplay(actor, indexId = 'two') {
  await verifyWorkspace({ actor: OPERATOR });
  expect((await replayPack(await exportPack({ actor, indexId }))).levels).toBeGreaterThan(0);
}

const rates = (...rows) =>
  `date,base,quote,rate\n${rows.map((row) => `2021-03-${row.replace(',', ',EUR,USD,')}`).join('\n')}`;

test('a further currency waits for its rate, its closing file alone gives its level, and a dividend is held to the close', async () => {
  const cast = await live(`${NO_REVIEWS}\ncurrencies: [EUR]\nreinvest: close`, {
    fx: rates('01,1.25', '08,1.25', '09,1.25'),
  });
  const actor = cast.analyst;
  await importing(actor, { actions: 'ex_date,id,type,amount\n2021-03-10,A,cash_dividend,10' });
  await closes(actor, '10,90,120,100');
  await approveImports(cast);
  expect((await runAndRead()).run.message).toContain('EUR/USD');
  await importing(actor, { fx: rates('10,1') });
  expect((await runAndRead()).run.flags).toEqual([]);
  expect([(await levels()).at(-1), (await levels('two', 'NTR-EUR')).at(-1)]).toEqual(['10 110.00', '10 137.50']);

  const { components, divisor, level } = await viewComposition({
    reader: STRANGER,
    indexId: 'two',
    variant: 'NTR-EUR',
    kind: 'closing',
  });
  const worth = sum(components.map(({ shares, price, rate }) => dec(shares).times(price).times(rate)));
  expect([fixed(worth.div(divisor), 2), level]).toEqual(['137.50', '137.50']);
  const { account, basket } = await viewDay({ actor, indexId: 'two', day: '2021-03-10', variant: 'NTR-EUR' });
  expect(account.lines.map(({ what, points }) => `${what} ${points.toFixed(2)}`)).toEqual([
    "The components' own prices 10.00",
    'The rate from USD to EUR 27.50',
  ]);
  expect(fixed(dec(basket.worth).plus(basket.cash).div(basket.divisor), 2)).toBe('110.00');
  await expectToReplay(actor);
});

test('a leveraged index wakes with its underlying, and ends at 0', async () => {
  const cast = await live(NO_REVIEWS);
  const yaml = `{ kind: fixed-exposure, id: over, name: Over, currency: USD, calendar: XNYS, start: { date: 2021-03-01, level: 100 },
    decimals: { level: 2 }, underlying: { index: two }, exposure: 500%, dayCount: calendar/360 }`;
  await addOwn(cast, yaml);
  await runAndRead('over');
  await closes(cast.analyst, '10,104,104,100', '11,80,80,100', '12,80,80,100');
  expect((await runAndRead('over')).lastDay).toBe('2021-03-09');
  await runAndRead();
  expect((await getIndex('over')).run.status).toBe('queued');
  expect((await runAndRead('over')).run).toMatchObject({ status: 'ended', message: 'Its level fell to 0.' });
  expect((await levels('over', 'ER')).slice(-2)).toEqual(['10 120.00', '11 0.00']);
  expect((await viewIndex({ actor: cast.analyst, indexId: 'over' })).workings.at(-2).move.underlyingReturn).toBe(
    '0.04',
  );
  await expectToReplay(cast.analyst, 'over');
});

const FIELDS = 'date,id,esg,group\n2021-01-01,A,80,x\n2021-01-01,B,50,y\n2021-01-01,C,40,x';
const LIMITED = `weighting: { by: measure, of: { field: esg }, limits: [{ type: cap, per: { field: group }, limit: 60% }] }
exits: remove\nreplacement: next-ranked`;

test('a limit that cannot hold is for the committee, and its exception reaches the weights, the what-if and the evidence', async () => {
  const cast = await withOpenReview({ upTo: '2021-03-12', rules: LIMITED, tables: { fields: FIELDS } });
  const [actor, ref] = [cast.analyst, { actor: cast.analyst, ...REVIEW }];
  const { limits } = await viewIndex({ actor, indexId: 'two' });
  expect(limits.rows).toMatchObject([{ who: 'x', room: '0', state: 'Within it' }]);
  expect(await viewWeights(ref)).toMatchObject({
    failing: { entry: '0' },
    problem: expect.stringContaining('Raise it to at least 100%'),
  });
  const amend = (amendment) =>
    amendReview({ ...ref, amendment: { kind: 'cap', ...amendment }, reason: 'Only one group is left.' });
  await expect(amend({ entry: 'floor', cap: '0' })).rejects.toThrow('only in a review where it cannot be met');
  await expect(amend({ entry: '0', cap: '0.9' })).rejects.toThrow('cannot be met either');
  await amend({ entry: '0', cap: '1' });

  const { analysis, exceptions } = await viewDecision(ref);
  expect(analysis.lines.map(({ id, weight }) => `${id} ${fixed(dec(weight), 4)}`)).toEqual([
    'A 0.6667',
    'C 0.3333',
    'B 0.0000',
  ]);
  expect([analysis.reserve, exceptions[0].name]).toEqual([
    [{ id: 'B', name: 'Beta', rank: 3 }],
    'Limit 1 (cap per “group” group)',
  ]);
  const { scenario } = await viewWhatIf({ ...ref, changes: { thresholds: {}, without: ['C'], limits: { 0: '0.55' } } });
  expect(scenario.analysis.summary.largest).toBe('0.55');

  await runApprovingAll(cast, 'two');
  const days = ['15', '16', '17', '18', '19', '22', '23'].map((date) => `${date},100,${date < '23' ? 100 : 110},100`);
  await importing(actor, { actions: 'ex_date,id,type\n2021-03-23,C,delisting' });
  await closes(actor, ...days);
  expect((await runApprovingAll(cast, 'two')).lastDay).toBe('2021-03-23');
  // Beta takes Gamma's third, and rises by a tenth.
  expect((await levels()).at(-1)).toBe('23 103.33');
  expect(
    (await viewDay({ actor, indexId: 'two', day: '2021-03-23' })).account.lines.map(({ doubtful }) => doubtful),
  ).toEqual([false]);
  await expectToReplay(actor);
});

test('a review of the weights alone keeps the components, and its pool says so', async () => {
  const cast = await withOpenReview({
    upTo: '2021-03-12',
    rules: 'schedule: { months: [12], reweightMonths: [3] }\nweighting: { by: market-cap, caps: [], floor: 45% }',
  });
  const ref = { actor: cast.analyst, ...REVIEW };
  const { funnel, companies } = await viewPool(ref);
  expect([funnel.map(({ count }) => count), companies[2].why]).toEqual([
    [3, 3, 2, 2],
    expect.stringContaining('selects nobody'),
  ]);
  expect((await viewWeights(ref)).analysis.limits.rows).toMatchObject([{ name: 'Floor', before: '0.4', held: 'Beta' }]);
});
