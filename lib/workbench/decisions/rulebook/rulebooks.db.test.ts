import { describe, expect, test } from 'vitest';
import { announce, approveAndAnnounce } from '../../../demo/decide-review';
import { layOut } from '../../../wording/announcements/layout';
import { textRows } from '../../../wording/sheet';
import { castVote, withdrawProposal } from '../../kinds/any-kind';
import { getProposal, latestSubmission } from '../../record/proposals/proposal';
import { backTested, importing, person, pricesUpTo, REVIEW, runAndRead, submit } from '../../testing/cast';
import { announceAll, live, NO_REVIEWS, standing, verbs, voteOn } from '../../testing/live';
import { sql, withOpenReview } from '../../testing/workspace';
import { viewAgenda } from '../../views/agenda';
import { viewDay } from '../../views/indices/view-day';
import { viewIndex } from '../../views/indices/view-index';
import { viewRules } from '../../views/indices/view-rules';
import { viewProposal } from '../../views/proposals/view-proposal';
import { viewPublicIndex } from '../../views/public/indices';
import { listPublications } from '../../views/public/publications';
import { viewWeights } from '../../views/reviews/view-weights';
import { proposeEvent } from '../events/propose-event';
import { recordAnnualReview } from './annual-review';
import { startBackTest, viewBackTest } from './back-test';
import { proposeRulebookChange } from './change-rules';
import { viewDraft } from './drafts';

const BY_SIZE = ['by: equal\n  caps: []', 'by: market-cap\n  caps: [{ limit: 52% }]'];

async function setUp(rules) {
  const cast = await withOpenReview({ upTo: '2021-03-09', rules });
  const overseer = await person('Olga', ['oversight']);
  const propose = async (change, options) =>
    proposeRulebookChange({
      actor: cast.analyst,
      backTestId: await backTested(cast.analyst, change),
      effectiveFrom: '2021-03-12',
      rationale: 'Size should count.',
      ...options,
    });
  const approveAs = async (actor, id) =>
    castVote({ actor, hash: (await latestSubmission(id)).hash, choice: 'approve' });
  const pricesTo = (day) => importing(cast.analyst, { prices: pricesUpTo(day) }).then(() => runAndRead());
  return { ...cast, cast, overseer, propose, approveAs, pricesTo };
}

test('a change waits for oversight and its announcement, and earlier levels keep their version', async () => {
  const { cast, analyst, members, overseer, propose, approveAs, pricesTo } = await setUp();
  const id = await propose(BY_SIZE);
  const { sheet } = await viewProposal({ actor: overseer, proposalId: id });
  expect(sheet.tables[0].rows).toEqual([
    { field: 'weighting.by', rule: 'Weighting: basis', was: 'equal weights', now: 'market cap' },
    { field: 'weighting.caps', rule: "Weighting: cap on a component's weight", now: '52%' },
  ]);
  expect(sheet.tables.at(-1).rows).toMatchObject([
    { moved: '0.020000', largest: expect.stringMatching(/52.00% against 50.00%|48.00% against 50.00%/) },
  ]);

  await expect(approveAs(members[0], id)).rejects.toThrow('Only oversight');
  await approveAs(overseer, id);
  expect((await pricesTo('2021-03-15')).lastDay).toBe('2021-03-11');
  expect((await viewPublicIndex({ indexId: 'two' })).editions).toHaveLength(1);

  await announce(cast, 'two-rulebook-2021-03-12');
  expect((await viewPublicIndex({ indexId: 'two' })).editions).toHaveLength(2);
  await runAndRead();
  const { analysis } = await viewWeights({ actor: analyst, ...REVIEW });
  expect(analysis.lines.map(({ id, weight }) => [id, weight])).toEqual([
    ['A', '0.52'],
    ['C', '0.48'],
    ['B', '0'],
  ]);
  expect(
    await sql('SELECT "rulebookVersion" AS version, min(day)::text AS first FROM "Level" GROUP BY 1 ORDER BY 1'),
  ).toEqual([
    { version: 1, first: '2021-03-01' },
    { version: 2, first: '2021-03-12' },
  ]);
  expect((await viewDay({ actor: analyst, indexId: 'two', day: '2021-03-11' })).rulebookVersion).toBe(1);
  expect((await getProposal(id)).status).toBe('in_effect');
  await approveAndAnnounce(cast, REVIEW, await submit(analyst));
  await pricesTo('2021-03-23');
});

test('a new schedule holds from its date, and a preview follows it before then', async () => {
  const { cast, analyst, overseer, propose, approveAs } = await setUp();
  await approveAs(overseer, await propose(['[3, 6, 9, 12]', '[5]'], { effectiveFrom: '2021-04-01' }));
  await announce(cast, 'two-rulebook-2021-04-01');
  expect(
    (await viewIndex({ actor: analyst, indexId: 'two' })).comingReviews.map(({ scheduledDay }) => scheduledDay),
  ).toEqual(['2021-03-19', '2021-05-21']);
});

test('a consultation must be published, and have ended, before approval', async () => {
  const { cast, overseer, propose, approveAs, pricesTo } = await setUp();
  const id = await propose(BY_SIZE, { consultUntil: '2021-03-10', effectiveFrom: '2021-03-17' });
  await expect(approveAs(overseer, id)).rejects.toThrow('must be published');
  await announce(cast, 'two-consultation-2021-03-17');
  await expect(approveAs(overseer, id)).rejects.toThrow('consulted until 10 Mar 2021');
  await pricesTo('2021-03-10');
  expect(await approveAs(overseer, id)).toBe('approved');
});

test.each(['withdrawn', 'rejected'])('a consultation that is not out yet lapses when its change is %s', async (how) => {
  const { cast, analyst, overseer, propose } = await setUp();
  const proposalId = await propose(BY_SIZE, { consultUntil: '2021-03-10', effectiveFrom: '2021-03-17' });
  const { hash } = await latestSubmission(proposalId);
  if (how === 'withdrawn') await withdrawProposal({ actor: analyst, proposalId, reason: 'Not now' });
  else await castVote({ actor: overseer, hash, choice: 'reject', reason: 'Not now' });
  expect(await verbs(analyst)).not.toContain('Announce');
  await expect(announce(cast, 'two-consultation-2021-03-17')).rejects.toThrow('has moved on');
});

test('what cannot change, a past date, no change and a second change on the same version are refused', async () => {
  const { cast, analyst, overseer, propose, approveAs } = await setUp();
  await expect(backTested(analyst, ['currency: USD', 'currency: EUR'])).rejects.toThrow('currency cannot change');
  await expect(backTested(analyst, ['level: 100', 'level: 10'])).rejects.toThrow('start.level cannot change');
  await expect(propose(BY_SIZE, { effectiveFrom: '2021-03-09' })).rejects.toThrow('from 10 Mar 2021 on');
  await expect(propose(['', ''])).rejects.toThrow('Change something');
  const [first, second] = [await propose(BY_SIZE), await propose(['count: 2', 'count: 3'])];
  await approveAs(overseer, first);
  await expect(approveAs(overseer, second)).rejects.toThrow('outdated');
  await announce(cast, 'two-rulebook-2021-03-12');
  await expect(approveAs(overseer, second)).rejects.toThrow('outdated');
});

test('a back-test compares returns, turnover and selections', async () => {
  const { analyst: actor } = await withOpenReview();
  const { comparison } = await viewBackTest({ actor, id: await backTested(actor, ['count: 2', 'count: 3']) });
  // B doubles on 22 March: the draft holds a third of it, and the present rules have just dropped it.
  expect(comparison.points.at(-1)).toEqual(['2021-03-31', expect.closeTo(133.33), 100]);
  const figure = (label) => comparison.figures.rows.find((row) => row.label.startsWith(label));
  expect(figure('Return, whole')).toMatchObject({ side0: '0.333300', side1: '0.000000' });
  expect(figure('Turnover')).toMatchObject({ side0: '0.000000', side1: ((0.5 * 365.25) / 30).toFixed(6) });
  expect(comparison.selections.rows.map(({ added }) => added)).toEqual(['Beta', 'Gamma']);
});

test('the annual review falls due on Home, and moves on a year once it is recorded', async () => {
  const cast = await withOpenReview({ upTo: '2022-02-04', rules: 'schedule: { months: [12], first: 2022-12-01 }' });
  const [actor] = cast.members;
  const due = async () => (await viewAgenda({ actor })).tasks.filter(({ verb }) => verb === 'Review the rules');
  expect(await due()).toEqual([]);
  await importing(cast.analyst, { prices: pricesUpTo('2022-03-09') }).then(() => runAndRead());
  expect(await due()).toMatchObject([{ due: '2022-03-08', status: 'overdue', mine: true }]);
  await recordAnnualReview({ actor, indexId: 'two', conclusion: 'Still fit for its purpose.' });
  expect(await due()).toEqual([]);
  expect(await viewRules({ actor, indexId: 'two' })).toMatchObject({
    due: '2023-03-10',
    reviews: [{ authorName: 'Ann' }],
  });
});

test('a draft that another change has overtaken is carried over, and undoes nothing', async () => {
  const cast = await live(NO_REVIEWS);
  const actor = cast.analyst;
  const oversight = { members: [await person('Olga', ['oversight'])] };
  const changeBy = (backTestId, effectiveFrom) =>
    proposeRulebookChange({ actor, backTestId, effectiveFrom, rationale: 'Why' });
  const opened = await viewDraft({ actor, indexId: 'two' });
  const first = await backTested(actor, ['count: 2', 'count: 3']);
  const afterwards = await proposeEvent({
    actor,
    indexId: 'two',
    request: { event: 'disrupt', day: '2021-03-16' },
    reason: 'Why',
  });
  const sooner = await proposeEvent({
    actor,
    indexId: 'two',
    request: { event: 'disrupt', day: '2021-03-11' },
    reason: 'Why',
  });
  await voteOn(oversight, await changeBy(await backTested(actor, ['quorum: 2', 'quorum: 3']), '2021-03-12'));
  await announceAll(cast);

  await expect(changeBy(first, '2021-03-15')).rejects.toThrow('The rules have changed since');
  const fromOldTab = await startBackTest({ actor, indexId: 'two', yaml: opened.yaml, basedOn: opened.basedOn });
  expect((await viewBackTest({ actor, id: fromOldTab })).overtakenBy).toBe(2);
  const { yaml, basedOn, clashes } = await viewDraft({ actor, indexId: 'two', backTestId: first });
  expect([yaml, basedOn, clashes]).toEqual([expect.stringMatching(/quorum: 3.*count: 3/s), 2, []]);
  // Only what is for a day under the new rules rests on them.
  expect([(await standing(actor, afterwards)).differences, (await standing(actor, sooner)).differences]).toMatchObject([
    [{ what: 'Its rules', now: 'version 2' }],
    [],
  ]);
});

test('where the public was consulted on a change that is then withdrawn, it is told', async () => {
  const cast = await live(NO_REVIEWS);
  const actor = cast.analyst;
  await person('Olga', ['oversight']);
  const backTestId = await backTested(actor, ['count: 2', 'count: 3']);
  const proposalId = await proposeRulebookChange({
    actor,
    backTestId,
    effectiveFrom: '2021-03-22',
    consultUntil: '2021-03-15',
    rationale: 'Why',
  });
  await announceAll(cast);
  await withdrawProposal({ actor, proposalId, reason: 'Too much opposition' });
  expect(await announceAll(cast)).toEqual([
    expect.stringContaining('The consultation is closed, and the rules stay as they are.'),
  ]);
  const [, { facts, revokedBy }] = await listPublications();
  expect([revokedBy, textRows(layOut(facts, 'de').tables[0])]).toEqual([
    'two-revocation-2021-03-22',
    [['Auswahl: Zahl der Indexmitglieder', '2', '3']],
  ]);
});

describe('who decides a change of rules', () => {
  test('the committee, under its own rule', async () => {
    const { members, overseer, propose, approveAs } = await setUp(
      'committee: { rule: unanimous, amendments: committee }',
    );
    const id = await propose(BY_SIZE);
    await expect(approveAs(overseer, id)).rejects.toThrow('Only members');
    expect([await approveAs(members[0], id), await approveAs(members[1], id)]).toEqual(['open', 'open']);
    expect(await approveAs(members[2], id)).toBe('approved');
  });

  test('a majority of oversight, and at least the quorum', async () => {
    const { members, overseer, propose, approveAs } = await setUp(
      'committee: { rule: unanimous, quorum: 2, amendments: oversight-majority }',
    );
    await expect(propose(BY_SIZE)).rejects.toThrow('oversight has 1 member');
    const [second] = [await person('Oskar', ['oversight']), await person('Odile', ['oversight'])];
    const id = await propose(BY_SIZE);
    await expect(approveAs(members[0], id)).rejects.toThrow('Only oversight');
    expect([await approveAs(overseer, id), await approveAs(second, id)]).toEqual(['open', 'approved']);
  });

  test('those whom the rules in force name, and not those whom the new ones would', async () => {
    const { members, propose, approveAs } = await setUp();
    const id = await propose(['rule: majority', 'rule: majority\n  amendments: committee']);
    await expect(approveAs(members[0], id)).rejects.toThrow('Only oversight');
  });
});
