import { describe, expect, test } from 'vitest';
import { approveAndAnnounce, clearFlags } from '../../../demo/decide-review';
import { documentText } from '../../../files/document-text';
import { Paper } from '../../../files/pdf-paper';
import { db } from '../../base/db';
import { DEFAULT_COMMITTEE } from '../../base/workspace';
import { castVote } from '../../kinds/any-kind';
import { importing, person, pricesUpTo, REVIEW, runAndRead, submit } from '../../testing/cast';
import { withOpenReview } from '../../testing/workspace';
import { committeePack } from '../../views/reviews/committee-pack';
import { minutes } from '../../views/reviews/papers';
import { viewCompany } from '../../views/reviews/view-company';
import { viewDecision } from '../../views/reviews/view-decision';
import { viewPool } from '../../views/reviews/view-pool';
import { viewRelevance } from '../../views/reviews/view-relevance';
import { viewWeights } from '../../views/reviews/view-weights';
import { viewWhatIf } from '../../views/reviews/what-if';
import { assessCompany, carryOverVerdicts } from '../relevance/assess';
import { attachDocument } from '../relevance/documents';
import { requestSignOff } from '../relevance/sign-off';
import { amendReview } from './amend-review';
import { saveScenario } from './save-scenario';
import { submitReview } from './submit-review';

const weights = ({ lines }) =>
  Object.fromEntries(lines.filter(({ move }) => move !== 'drop').map(({ id, weight }) => [id, Number(weight)]));
const weightsFor = async (actor, ref = REVIEW) => weights((await viewWeights({ actor, ...ref })).analysis);

test('the pool explains each company, and the weights what would change', async () => {
  const rules =
    'selection: { screens: [{ type: market-cap, min: 21000 }] }\nweighting: { by: market-cap, caps: [] }\nrebalance: { method: phased, days: 2 }';
  const { analyst: actor } = await withOpenReview({ rules });
  const { funnel, companies } = await viewPool({ actor, ...REVIEW });
  expect(funnel.map(({ count }) => count)).toEqual([3, 3, 2, 2]);
  expect(companies).toMatchObject([
    { why: 'It passes every screen.', lastTime: undefined },
    { why: 'Market cap USD 20,000 is below the 21,000 required.', nearMiss: true },
    { stage: 'selected', lastTime: 'Screened out' },
  ]);
  expect((await viewCompany({ actor, ...REVIEW, securityId: 'C' })).figures[1]).toMatchObject({
    value: '250',
    source: expect.stringMatching(/^shares.csv, row 5, imported/),
  });

  // From all in A to 300 : 250.
  const { summary, lines, phaseDays } = (await viewWeights({ actor, ...REVIEW })).analysis;
  expect(Number(summary.turnover)).toBeCloseTo(250 / 550, 12);
  expect([phaseDays, lines[1].path.map((weight) => Number(weight).toFixed(4))]).toEqual([
    ['2021-03-19', '2021-03-22'],
    ['0.2273', '0.4545'],
  ]);
});

test('a preview works on the latest data, stores nothing and cannot be submitted', async () => {
  const { analyst: actor } = await withOpenReview({ upTo: '2021-03-10' });
  const entries = await db().auditEntry.count();
  expect((await viewDecision({ actor, ...REVIEW })).heading).toMatchObject({
    status: 'preview',
    selectionDay: '2021-03-10',
  });
  expect(await weightsFor(actor)).toEqual({ A: 0.5, C: 0.5 });
  await expect(submitReview({ actor, ...REVIEW, fingerprint: '' })).rejects.toThrow('only a preview');
  expect([await db().review.count(), await db().auditEntry.count()]).toEqual([0, entries]);
});

test('a saved scenario can be opened by others, and never becomes the proposal', async () => {
  const { analyst, members } = await withOpenReview();
  const changes = { thresholds: {}, without: ['A'] };
  const scenarioId = await saveScenario({ actor: analyst, ...REVIEW, name: 'Without Alpha', changes });
  const { scenario } = await viewWhatIf({ actor: members[0], ...REVIEW, scenarioId });
  expect(weights(scenario.analysis)).toEqual({ B: 0.5, C: 0.5 });
  await submit(analyst, { scenarioId, changes });
  expect(weights((await viewDecision({ actor: analyst, ...REVIEW })).analysis)).toEqual({ A: 0.5, C: 0.5 });
});

describe('discretion', () => {
  const leaveOutGamma = (actor, reason = 'It is under investigation.') =>
    amendReview({ actor, ...REVIEW, amendment: { kind: 'exclude', securityId: 'C' }, reason });

  test('is refused where the rulebook allows none', async () => {
    const { members } = await withOpenReview();
    await expect(leaveOutGamma(members[0])).rejects.toThrow('allows no manual change');
    await expect(
      amendReview({ actor: members[0], ...REVIEW, amendment: { kind: 'cap', cap: '0.9' }, reason: 'x' }),
    ).rejects.toThrow('only in a review where it cannot be met');
  });

  test("is a member's, needs a reason, outdates the vote, and costs its author theirs", async () => {
    const { analyst, members } = await withOpenReview({ rules: 'committee: { discretion: [amend-review] }' });
    const first = await submit(analyst);
    await expect(leaveOutGamma(analyst)).rejects.toThrow('Only members');
    await expect(leaveOutGamma(members[0], ' ')).rejects.toThrow('reason');
    await leaveOutGamma(members[0]);
    await expect(castVote({ actor: members[1], hash: first, choice: 'approve' })).rejects.toThrow('outdated');

    const hash = await submit(analyst);
    await expect(castVote({ actor: members[0], hash, choice: 'approve' })).rejects.toThrow('You wrote part of this');
    await approveAndAnnounce({ analyst, members: members.slice(1) }, REVIEW, hash);
    expect((await runAndRead()).level).toBe('150.00');

    const record = await documentText(await minutes({ actor: analyst, ...REVIEW }));
    expect(record).toContain('Gamma is left out, as proposed by Ann: It is under investigation.');
    expect(record).toMatch(/Ben Approved.*Cem Approved.*Version 1, whose votes/s);
  });

  test('a cap that cannot be met opens the review all the same, and the committee decides', async () => {
    const rules = 'selection: {}\nweighting: { by: market-cap, caps: [{ limit: 40% }] }';
    const cast = await withOpenReview({ rules, tables: { actions: 'ex_date,id,type\n2021-03-11,B,delisting' } });
    const actor = cast.analyst;
    await clearFlags(cast, await runAndRead());
    await runAndRead();
    expect(await viewWeights({ actor, ...REVIEW })).toMatchObject({
      problem: expect.stringMatching(/^The cap cannot hold/),
      lowestCap: '0.5',
    });
    await expect(submit(actor)).rejects.toThrow('The cap cannot hold');

    const raise = (cap) =>
      amendReview({ actor, ...REVIEW, amendment: { kind: 'cap', cap }, reason: 'Only two are left.' });
    await expect(raise('0.45')).rejects.toThrow('cannot be met either');
    await raise('0.52');
    expect(await weightsFor(actor)).toEqual({ A: 0.52, C: 0.48 });
    await expect(minutes({ actor, ...REVIEW })).rejects.toThrow('once the review is submitted');
    await submit(actor);
    expect(await documentText(await committeePack({ actor, ...REVIEW }))).toMatch(
      /The cap is raised to 52%.*Alpha A [\d.]+% 54.545% 52.000%/s,
    );
  });
});

describe('theme relevance', () => {
  // A and B are listed; nobody has noticed C.
  const themed = (upTo) =>
    withOpenReview({
      upTo,
      rules:
        'selection: { screens: [{ type: theme, theme: 3d-printing }], rank: { by: theme-score }, pick: { count: 2 } }',
      tables: {
        securities: [
          'id,name,currency,exchange,country,description',
          'A,Alpha,USD,XNYS,US,Alpha makes pumps.',
          'B,Beta,USD,XNYS,US,Beta makes valves and 3D scanners.',
          'C,Gamma,USD,XNYS,US,Gamma builds 3D printers.',
        ].join('\n'),
        themes: 'date,theme,id,relevant,score\n2021-01-01,3d-printing,A,yes,99\n2021-01-01,3d-printing,B,yes,',
      },
    });
  const assess = (actor, securityId, relevant, ref = REVIEW) =>
    assessCompany({ actor, ...ref, securityId, relevant, reason: 'I read it.' });
  const signOff = async ({ analyst: actor, members }) =>
    castVote({ actor: members[0], hash: await requestSignOff({ actor, ...REVIEW }), choice: 'approve' });
  const queue = async (actor, ref = REVIEW) =>
    Object.fromEntries((await viewRelevance({ actor, ...ref })).entries.map((entry) => [entry.id, entry]));

  test('must be complete and signed off, and is what the engine selects from', async () => {
    const cast = await themed();
    const actor = cast.analyst;
    expect(await carryOverVerdicts({ actor, ...REVIEW })).toBe(2);
    await expect(submit(actor)).rejects.toThrow('1 company that could enter the index is not assessed: Gamma.');
    await expect(requestSignOff({ actor, ...REVIEW })).rejects.toThrow('not assessed');
    await expect(assess(cast.members[0], 'C', true)).rejects.toThrow('Only analysts');
    await assess(actor, 'C', true);
    await expect(submit(actor)).rejects.toThrow('not signed off');
    await signOff(cast);
    // A's imported score overrides the scorer's 0, and C outscores B.
    expect(await weightsFor(actor)).toEqual({ A: 0.5, C: 0.5 });

    await assess(actor, 'A', false);
    expect(await weightsFor(actor)).toEqual({ B: 0.5, C: 0.5 });
    await expect(submit(actor)).rejects.toThrow('not signed off');
    await signOff(cast);
    await approveAndAnnounce(cast, REVIEW, await submit(actor));
    await expect(assess(actor, 'A', true)).rejects.toThrow('have it revoked');

    await importing(actor, { prices: pricesUpTo('2021-06-30') });
    await runAndRead();
    const june = await queue(actor, { ...REVIEW, scheduledDay: '2021-06-18' });
    expect([Object.keys(june), june.C.last, june.C.unchanged]).toMatchObject([
      ['C', 'B'],
      { day: '2021-03-12', relevant: true },
      true,
    ]);
  });

  test('costs the author of a verdict their vote on the review, whoever submits it', async () => {
    const cast = await themed();
    const both = await person('Both', ['analyst', 'member'], [DEFAULT_COMMITTEE]);
    await carryOverVerdicts({ actor: cast.analyst, ...REVIEW });
    await assess(both, 'C', true);
    await signOff(cast);
    await expect(castVote({ actor: both, hash: await submit(cast.analyst), choice: 'approve' })).rejects.toThrow(
      'You wrote part of this',
    );
  });

  test('counts a PDF dated up to the selection day, which reopens the verdict, and none dated after', async () => {
    const { analyst: actor } = await themed();
    await carryOverVerdicts({ actor, ...REVIEW });
    const before = (await queue(actor)).B;
    const attach = async (day, text) =>
      attachDocument({
        actor,
        securityId: 'B',
        day,
        file: { name: 'news.pdf', bytes: await new Paper('News', '').paragraph(text).finish() },
      });

    await attach('2021-03-13', 'Beta now sells only 3D printers.');
    expect((await queue(actor)).B).toEqual(before);
    await attach('2021-03-12', 'Beta has opened an additive manufacturing plant.');
    const { score, open, unchanged, passages } = (await queue(actor)).B;
    expect([score > before.score, open, unchanged, passages.at(-1).document.day]).toEqual([
      true,
      true,
      false,
      '2021-03-12',
    ]);
  });

  test.each([
    ['%PDF-1.7 and then nothing', 'damaged or locked'],
    ['PK\x03\x04 a word processor file \0', 'neither text nor a PDF'],
    ['  ', 'has no text'],
  ])('refuses the document %j', (content, message) =>
    expect(documentText({ name: 'x', bytes: Buffer.from(content) })).rejects.toThrow(message),
  );
});
