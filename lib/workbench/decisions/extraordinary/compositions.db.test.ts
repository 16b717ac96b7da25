import { describe, expect, test } from 'vitest';
import { approve, approveAndAnnounce } from '../../../demo/decide-review';
import { layOut } from '../../../wording/announcements/layout';
import { componentsOf } from '../../record/indices/levels';
import { importing, pricesUpTo, REVIEW, runAndRead, runApprovingAll, submit } from '../../testing/cast';
import { closes, decide, live, NO_REVIEWS, trackerRows } from '../../testing/live';
import { withOpenReview } from '../../testing/workspace';
import { listPublications } from '../../views/public/publications';
import { viewDecision } from '../../views/reviews/view-decision';
import { previewAction, proposeAction } from '../action/propose-actions';
import { previewEvent } from '../events/propose-event';

const weights = async () => (await componentsOf('two')).map(({ id, weight }) => `${id} ${Number(weight).toFixed(2)}`);

describe('a whole new composition', () => {
  const allowed = () => live(`${NO_REVIEWS}\ncommittee: { discretion: [recompose] }`);
  const request = (...members) => ({
    event: 'recompose',
    day: '2021-03-10',
    members: members.map((each) => ({ id: each[0], weight: each.slice(2) || undefined })),
  });

  test.each([
    [
      ['B', 'C'],
      ['B 0.50', 'C 0.50'],
    ],
    [
      ['C 0.75', 'A 0.25'],
      ['A 0.25', 'C 0.75'],
    ],
  ])('of %j arrives at its close, and the level does not jump', async (members, expected) => {
    const cast = await allowed();
    await decide(cast, request(...members));
    const [{ facts }] = await listPublications();
    expect([layOut(facts, 'en').statement, layOut(facts, 'de').statement]).toEqual([
      expect.stringContaining('10 Mar 2021'),
      expect.stringContaining('2021'),
    ]);
    expect((await trackerRows('pro-forma', 'id weight')).map((row) => row.slice(0, 6))).toEqual(expected);
    await closes(cast.analyst, '10,100,100,100', '11,100,100,100');
    expect([(await runAndRead()).level, await weights()]).toEqual(['100.00', expected]);
  });

  test('says what is wrong with its list', async () => {
    const { analyst: actor } = await allowed();
    const preview = (...members) => previewEvent({ actor, indexId: 'two', request: request(...members) });
    await expect(preview()).rejects.toThrow('at least one');
    await expect(preview('A', 'A')).rejects.toThrow('Alpha is in the list twice');
    await expect(preview('A 0.5', 'B')).rejects.toThrow('a weight for each company');
    await expect(preview('A 0.5', 'B 0.4')).rejects.toThrow('add up to 90%');
  });

  test('needs its discretion', async () => {
    const { analyst: actor } = await live();
    await expect(previewEvent({ actor, indexId: 'two', request: request('A') })).rejects.toThrow('does not allow');
  });
});

test("an admission during a phase-in reweights the review's targets, and brings no deleted name back", async () => {
  const cast = await withOpenReview({
    upTo: '2021-03-12',
    rules: 'rebalance: { method: phased, days: 4 }\ncommittee: { discretion: [admit-ipo] }',
  });
  await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
  await importing(cast.analyst, {
    securities: 'id,name,currency,exchange,country\nD,Delta,USD,XNYS,US',
    shares: 'date,id,shares\n2021-03-18,D,100',
    prices: 'date,D\n2021-03-18,100\n2021-03-19,100',
  });
  await importing(cast.analyst, { prices: pricesUpTo('2021-03-19') });
  await runAndRead();
  await decide(cast, { event: 'admit', id: 'D', day: '2021-03-22' });
  await importing(cast.analyst, { prices: 'date,A,B,C,D\n2021-03-22,100,100,100,100\n2021-03-23,100,100,100,100' });
  await runAndRead();
  expect(await weights()).toEqual(['A 0.33', 'C 0.33', 'D 0.33']);
});

test('a rights issue after the selection day shows in the weights that will arrive, with a warning above the cap', async () => {
  const cast = await withOpenReview({
    upTo: '2021-03-12',
    rules: 'rebalance: { method: fixed-shares }\nweighting: { by: equal, caps: [{ limit: 55% }] }',
  });
  await approveAndAnnounce(cast, REVIEW, await submit(cast.analyst));
  // One new share for each, at 50: two at 75 against Alpha's one at 100.
  const action = { id: 'C', type: 'rights_issue', ex_date: '2021-03-16', ratio: '1', price: '50' };
  await approve(cast, await proposeAction({ actor: cast.analyst, action }));

  const { updates } = await viewDecision({ actor: cast.analyst, ...REVIEW });
  expect(updates.warnings).toEqual([expect.stringContaining('Gamma at 60.00% (cap 55%)')]);
  await closes(cast.analyst, '15,100,100,100', '16,100,100,75');
  await runAndRead();
  expect(await trackerRows('pro-forma', 'id weight note')).toEqual([
    expect.stringMatching(/^A 0\.40* /),
    expect.stringMatching(/^C 0\.60* Above its cap of 55%/),
  ]);
});

test('a day on which a target leaves at an old close is held, with the value of the deal filled in', async () => {
  const cast = await live(NO_REVIEWS);
  const action = { id: 'B', type: 'merger', ex_date: '2021-03-11', ratio: '1', other_id: 'C' };
  await approve(cast, await proposeAction({ actor: cast.analyst, action }));
  await closes(cast.analyst, '10,100,,110');
  await runApprovingAll(cast, 'two');
  await closes(cast.analyst, '11,100,,110');
  const { lastDay, run } = await runAndRead();
  expect(lastDay).toBe('2021-03-10');
  expect(run.flags).toMatchObject([
    {
      message: expect.stringContaining("On the deal's terms it is worth USD 110.00"),
      path: expect.stringMatching(/price=110$/),
    },
  ]);
});

test('the preview of an offer of cash plus shares says what its buyer gains, and its notice what the index does', async () => {
  const cast = await live(`${NO_REVIEWS}\nexits: remove`);
  const action = { id: 'B', type: 'takeover', ex_date: '2021-03-11', amount: '50', ratio: '1:2', other_id: 'A' };
  const { sheet } = await previewAction({ actor: cast.analyst, action });
  expect(sheet.tables[0].rows[0].formula).toMatch(/50 in cash \+ 50 in shares = 100.*Alpha.*from 50.00% to 100.00%/);
  await approve(cast, await proposeAction({ actor: cast.analyst, action }));
  const [{ facts }] = await listPublications();
  expect(['en', 'de'].map((language) => layOut(facts, language).tables[0].rows[0].terms)).toEqual([
    expect.stringContaining('It leaves at the open'),
    expect.stringContaining('scheidet zum Handelsbeginn aus'),
  ]);
});
