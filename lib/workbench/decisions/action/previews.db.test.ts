import { expect, test } from 'vitest';
import { approve } from '../../../demo/decide-review';
import { actionKey } from '../../record/market/new-rows';
import { importing } from '../../testing/cast';
import { live, NO_REVIEWS } from '../../testing/live';
import { viewActions } from '../../views/proposals/view-actions';
import { previewAction, proposeAction, proposeCancellation, proposeImportedActions } from './propose-actions';

const previewing = (actor) => async (action) =>
  (await previewAction({ actor, action: { id: 'A', ex_date: '2021-03-17', ...action } })).sheet;
const DIVIDEND = { type: 'special_dividend', amount: '2' };

test('an ex-date that can only be a slip is refused, and a refusal speaks of the date that was typed', async () => {
  const preview = previewing((await live(NO_REVIEWS)).analyst);
  for (const [given, words] of [
    [{ ex_date: '2017-03-17' }, 'has no close before 17 Mar 2017'],
    [{ ex_date: '2072-03-17' }, 'more than a year after 10 Mar 2021'],
    [{ ex_date: '2021-03-13' }, /is a Saturday.*such as 15 Mar 2021/],
    [{ amount: '200' }, /^In the Two Index, the special dividend of 17 Mar 2021 pays 200 a share(?!.*table)/],
  ])
    await expect(preview({ ...DIVIDEND, ...given })).rejects.toThrow(words);
  expect((await preview({ ...DIVIDEND, ex_date: '2021-04-02' })).warnings).toContain(
    'XNYS is closed on its ex-date. Check the date.',
  );
});

test("with two actions on one day, the formula has each one's cash", async () => {
  const cast = await live(NO_REVIEWS);
  await approve(
    cast,
    await proposeAction({
      actor: cast.analyst,
      action: { id: 'B', type: 'cash_dividend', amount: '10', ex_date: '2021-03-10' },
    }),
  );
  const [row] = (await previewing(cast.analyst)({ ...DIVIDEND, ex_date: '2021-03-10' })).tables[0].rows;
  expect([row['divisor-before'], row['divisor-after']]).toEqual(['950000', '940000']);
  expect(row.formula).toContain(
    "1,000,000 × (100,000,000.00 − 1,000,000.00 − 5,000,000.00 for the day's other actions) / 100,000,000.00",
  );
});

test('a buyer has a row, and an odd offer a warning', async () => {
  const cast = await live(`${NO_REVIEWS}\nexits: remove`);
  const preview = previewing(cast.analyst);
  const offer = { type: 'takeover', other_id: 'B' };
  const fair = await preview({ ...offer, ratio: '1' });
  expect(
    fair.tables[0].rows.map((row) => [row.company, row['weight-before'], row['weight-after'], row['level-after']]),
  ).toEqual([
    ['Alpha', '0.5', '0', '100.00'],
    ['Beta, the buyer', '0.5', '1', undefined],
  ]);
  expect([fair.warnings, (await preview({ ...offer, ratio: '1:5' })).warnings]).toEqual([
    [],
    [expect.stringContaining('worth USD 20.00, against a market price of USD 100.00')],
  ]);
});

test('a dividend after a takeover has no effect, and a cancellation that waits is listed as one', async () => {
  const cast = await live(NO_REVIEWS);
  const actor = cast.analyst;
  const takeover = { id: 'A', type: 'takeover', ex_date: '2021-03-12' };
  await approve(cast, await proposeAction({ actor, action: takeover }));
  expect((await previewing(actor)(DIVIDEND)).tables[0].rows[0].formula).toBe(
    'It has no effect: the company has left the market by then.',
  );

  await proposeCancellation({ actor, key: actionKey(takeover), reason: 'It is off.' });
  await importing(actor, {
    actions:
      'ex_date,id,type,amount\n2021-03-24,B,cash_dividend,1\n2021-03-25,B,special_dividend,1\n2021-03-24,C,cash_dividend,1',
  });
  const { actions } = await viewActions({ actor });
  expect(
    actions.map(({ id, day, status, isPressing }) => `${id} ${day.slice(8)} ${status}${isPressing ? '!' : ''}`),
  ).toEqual(['A 12 cancelling!', 'B 24 imported!', 'C 24 imported', 'B 25 imported']);
  await proposeImportedActions({ actor, keys: [actions[2].key] });
  await expect(proposeImportedActions({ actor, keys: [actions[1].key, actions[2].key] })).rejects.toThrow(
    'since you ticked them',
  );
  expect((await viewActions({ actor })).actions.map(({ awaits }) => awaits)).toEqual([false, true, false, true]);
});
