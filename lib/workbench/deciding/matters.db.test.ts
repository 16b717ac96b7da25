import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { approve } from '../../demo/decide-review';
import { formatDay } from '../../wording/format';
import { OPERATOR } from '../base/access';
import { proposeAction } from '../decisions/action/propose-actions';
import { submitAnnouncement } from '../decisions/announcement/write-announcement';
import { proposeEvent } from '../decisions/events/propose-event';
import { assessCompany, carryOverVerdicts } from '../decisions/relevance/assess';
import { attachDocument, documentsOf, readDocument, withdrawDocument } from '../decisions/relevance/documents';
import { requestSignOff } from '../decisions/relevance/sign-off';
import { amendReview } from '../decisions/review/amend-review';
import { castVote, withdrawProposal } from '../kinds/any-kind';
import { actionKey } from '../record/market/new-rows';
import { latestSubmission } from '../record/proposals/proposal';
import { importing, person, REVIEW, runAndRead, submit } from '../testing/cast';
import { THEMED } from '../testing/every-kind';
import { closes, live, NO_REVIEWS, standing, textOf, verbs, voteOn } from '../testing/live';
import { tamper, withOpenReview } from '../testing/workspace';
import { viewAgenda } from '../views/agenda';
import { viewDescribed } from '../views/data/view-described';
import { readAuditTrail } from '../views/evidence/audit-trail';
import { exportPack } from '../views/evidence/export-pack';
import { readRegister } from '../views/evidence/registers';
import { replayPack } from '../views/evidence/replay-pack';
import { verifyWorkspace } from '../views/evidence/verify';
import { proposalMinutes } from '../views/proposals/minutes';
import { viewFollowed, viewProposal } from '../views/proposals/view-proposal';
import { committeePack } from '../views/reviews/committee-pack';
import { minutes } from '../views/reviews/papers';
import { viewDecision } from '../views/reviews/view-decision';
import { viewRelevance } from '../views/reviews/view-relevance';

const DIVIDEND = { id: 'A', type: 'cash_dividend', ex_date: '2021-03-12', amount: '10' };
const cast = async (actor, proposalId, choice, reason) =>
  castVote({ actor, hash: (await latestSubmission(proposalId)).hash, choice, reason });
const voters = async (actor, id) => (await standing(actor, id)).submissions[0].voters.map(({ name }) => name);
const review = async (actor) => (await viewDecision({ actor, ...REVIEW })).proposal;

describe('a rejected action', () => {
  test('goes back to its author with the reason and all that they typed, and its voter sees what changed', async () => {
    const {
      analyst,
      members: [ann],
    } = await live(NO_REVIEWS);
    const other = await person('Other', ['analyst']);
    const first = await proposeAction({ actor: analyst, action: DIVIDEND, note: 'From the notice' });
    await cast(ann, first, 'reject', 'It is 1, not 10.');
    expect((await viewAgenda({ actor: analyst })).tasks).toMatchObject([
      { verb: 'Amend or drop', mine: true, note: 'Ann voted against: It is 1, not 10.' },
    ]);
    expect((await viewAgenda({ actor: other })).tasks).toMatchObject([{ mine: false }]);
    expect((await viewFollowed({ actor: analyst, proposalId: first })).values).toMatchObject({
      id: 'A',
      day: '2021-03-12',
      amount: '10',
      note: 'From the notice',
    });

    const second = await proposeAction({
      actor: other,
      action: { ...DIVIDEND, amount: '1' },
      follows: first,
      note: 'From the notice',
    });
    const { changes, submissions } = await standing(ann, second);
    expect([changes.voted, changes.differences[0].was, changes.differences[0].now, submissions.length]).toEqual([
      true,
      'USD 10.00 a share, from 12 Mar 2021.',
      'USD 1.00 a share, from 12 Mar 2021.',
      2,
    ]);
    expect(changes.differences).toContainEqual({
      subject: 'Effect on each index',
      what: 'Two Index, NTR: price after',
      was: '90',
      now: '99',
    });
    // The first author wrote most of it.
    expect(await voters(ann, second)).toEqual(['Ann', 'Ben', 'Cem']);
    expect(await standing(ann, first)).toMatchObject({ status: 'superseded', next: { path: `/proposals/${second}` } });
    await expect(proposeAction({ actor: analyst, action: DIVIDEND, follows: first })).rejects.toThrow(
      'superseded by now',
    );

    await cast(ann, second, 'approve');
    const told = await textOf(await proposalMinutes({ actor: ann, proposalId: second }));
    for (const words of ['It is 1, not 10.', 'It was rejected', 'It differs from version 1', 'It was approved'])
      expect(told).toContain(words);
  });

  test('can be dropped', async () => {
    const {
      analyst: actor,
      members: [ann],
    } = await live(NO_REVIEWS);
    const proposalId = await proposeAction({ actor, action: DIVIDEND });
    await cast(ann, proposalId, 'reject', 'There is none.');
    await withdrawProposal({ actor, proposalId, reason: 'Agreed' });
    expect(await verbs(actor)).toEqual([]);
  });
});

test('a recusal covers an action that is entered anew, its amendment and its notice, and no other action', async () => {
  const {
    analyst: actor,
    members: [ann, ben],
  } = await live(NO_REVIEWS);
  const first = await proposeAction({ actor, action: DIVIDEND });
  await cast(ann, first, 'recuse', 'I hold Alpha.');
  await withdrawProposal({ actor, proposalId: first, reason: 'The wrong day' });
  const action = { ...DIVIDEND, ex_date: '2021-03-15' };
  const second = await proposeAction({ actor, action });
  expect(await voters(ann, second)).toEqual(['Ben', 'Cem']);

  await cast(ben, second, 'approve');
  const [{ slug }] = (await viewProposal({ actor, proposalId: second })).announcements;
  const hash = await submitAnnouncement({ actor, slug, texts: { en: 'a', de: 'b' } });
  await expect(castVote({ actor: ann, hash, choice: 'approve' })).rejects.toThrow('had recused');
  expect(
    await voters(ann, await proposeAction({ actor, action: { ...action, amount: '2' }, amends: actionKey(action) })),
  ).toEqual(['Ben', 'Cem']);
  expect(await voters(ann, await proposeAction({ actor, action: { ...action, id: 'B' } }))).toEqual([
    'Ann',
    'Ben',
    'Cem',
  ]);
});

test('one vote against reaches the author with its reason, while the vote goes on', async () => {
  const { analyst: actor, members } = await withOpenReview({ upTo: '2021-03-12' });
  await castVote({ actor: members[1], hash: await submit(actor), choice: 'reject', reason: 'Gamma is too small.' });
  expect((await viewAgenda({ actor })).tasks).toMatchObject([
    { verb: 'Vote', note: 'Ben voted against: Gamma is too small.' },
  ]);
});

test('an exception that is taken back revives no vote, and the minutes have both steps', async () => {
  const {
    analyst,
    members: [ann, ben, cem],
  } = await withOpenReview({ upTo: '2021-03-12', rules: 'committee: { discretion: [amend-review] }' });
  const hash = await submit(analyst);
  await castVote({ actor: ann, hash, choice: 'approve' });
  await amendReview({ actor: cem, ...REVIEW, amendment: { kind: 'include', securityId: 'B' }, reason: 'It is close.' });
  await amendReview({
    actor: cem,
    ...REVIEW,
    amendment: { kind: 'revoke', securityId: 'B' },
    reason: 'Not close enough.',
  });
  await expect(castVote({ actor: ben, hash, choice: 'approve' })).rejects.toThrow('outdated');
  expect(await castVote({ actor: ben, hash: await submit(analyst), choice: 'approve' })).toBe('open');
  expect(await textOf(await minutes({ actor: ann, ...REVIEW }))).toMatch(
    /Proposed to add Beta.*It is close\..*Took back the exception.*Not close enough\./,
  );
});

test('the minutes of a review tell how each version ended, and voters see what has changed since they voted', async () => {
  const people = await withOpenReview({ upTo: '2021-03-12' });
  const {
    analyst: actor,
    members: [ann, , cem],
  } = people;
  await submit(actor);
  const { id: proposalId } = await review(actor);
  await voteOn(people, proposalId, 'reject', 'The share count is wrong.');
  await importing(actor, { shares: 'date,id,shares\n2021-03-10,C,260' });
  await submit(actor);
  expect(await textOf(await minutes({ actor, ...REVIEW }))).toContain('The share count is wrong.');
  await withdrawProposal({ actor, proposalId, reason: 'Still not the filed figure.' });
  await importing(actor, { shares: 'date,id,shares\n2021-03-10,C,270' });
  await submit(actor);

  const count = (was) => ({ differences: [{ subject: 'Gamma', what: 'Share count', was, now: '270' }] });
  expect((await review(ann)).changes).toEqual({ since: 1, voted: true, ...count('250') });
  expect((await review(cem)).changes).toEqual({ since: 2, voted: false, ...count('260') });
  await voteOn(people, proposalId);
  expect(await textOf(await minutes({ actor, ...REVIEW }))).toMatch(
    /Recorded the rejection.*Withdrew.*Still not the filed figure\..*Recorded the approval.*Share count 260 270.*Share count 250 260.*It was rejected/,
  );
});

describe('a document', () => {
  const file = { name: 'report.txt', bytes: Buffer.from('We make 3D printers.') };
  const attach = (actor, day = '2021-03-11', securityId = 'A') => attachDocument({ actor, securityId, day, file });
  const open = async (actor) =>
    (await viewRelevance({ actor, ...REVIEW })).entries.filter((entry) => entry.open).map(({ id }) => id);

  async function carriedOver() {
    const people = await withOpenReview(THEMED);
    await carryOverVerdicts({ actor: people.analyst, ...REVIEW });
    return { ...people, hash: await requestSignOff({ actor: people.analyst, ...REVIEW }) };
  }

  test('is downloaded under its title, with the ending of its kind', async () => {
    const { analyst: actor } = await withOpenReview(THEMED);
    await attachDocument({ actor, securityId: 'A', day: '2021-03-11', title: 'Annual report 2020', file });
    const [{ id }] = await documentsOf('A');
    expect(await readDocument({ actor, id })).toEqual({ name: 'Annual report 2020.txt', bytes: file.bytes });
  });

  test('that reopens a verdict outdates the sign-off under way', async () => {
    const { analyst, members, hash } = await carriedOver();
    await attach(analyst);
    await expect(castVote({ actor: members[0], hash, choice: 'approve' })).rejects.toThrow('outdated');
  });

  test('outdates a submitted review, unless it is dated after the selection day', async () => {
    const {
      analyst,
      members: [ann],
      hash: signOff,
    } = await carriedOver();
    await castVote({ actor: ann, hash: signOff, choice: 'approve' });
    const hash = await submit(analyst);
    await attach(analyst, '2021-03-15', 'B');
    expect((await review(ann)).differences).toEqual([]);
    await attach(analyst);
    await expect(castVote({ actor: ann, hash, choice: 'approve' })).rejects.toThrow('outdated');
    expect(await verbs(analyst)).toEqual(['Submit again']);
  });

  test('cannot be dated in the future, and with a wrong date is withdrawn and attached again', async () => {
    const { analyst: actor } = await carriedOver();
    await expect(attach(actor, '2062-03-11')).rejects.toThrow('still to come');
    await attach(actor, '2020-03-11');
    await expect(attach(actor)).rejects.toThrow('withdraw that one first');
    const [{ id: documentId }] = (await viewDescribed({ actor, id: 'A' })).documents;
    await withdrawDocument({ actor, documentId, reason: 'The wrong year' });
    expect(await open(actor)).toEqual([]);
    await attach(actor);
    expect([await open(actor), (await viewDescribed({ actor, id: 'A' })).documents]).toMatchObject([
      ['A'],
      [{ day: '2021-03-11', withdrawal: undefined }, { withdrawal: { reason: 'The wrong year' } }],
    ]);
    expect(await readRegister({ actor, register: 'disregarded' })).toMatchObject([
      { reason: 'The wrong year', path: '/data/security?id=A' },
    ]);
  });

  test('that is altered in the database is found by verify', async () => {
    const { analyst } = await withOpenReview({ ...THEMED, tampering: true });
    await attach(analyst);
    await tamper(`UPDATE "Document" SET day = '2021-03-15'`);
    await expect(verifyWorkspace({ actor: OPERATOR })).rejects.toThrow('The documents are not those');
  });
});

test('a verdict has its own date, reason and sign-off in the register, the minutes and both packs', async () => {
  const {
    analyst: actor,
    members: [ann],
  } = await withOpenReview(THEMED);
  const assess = (reason, seen) => assessCompany({ actor, ...REVIEW, securityId: 'A', relevant: true, reason, seen });
  const { stamps } = await viewRelevance({ actor, ...REVIEW });
  await assess('A first thought');
  await expect(assess('From an old tab', stamps.A)).rejects.toThrow('has changed since you opened');
  await assess('It makes printers.');
  await carryOverVerdicts({ actor, ...REVIEW });
  await castVote({ actor: ann, hash: await requestSignOff({ actor, ...REVIEW }), choice: 'approve' });
  await submit(actor);

  const today = new Date().toISOString().slice(0, 10);
  expect(
    (await readRegister({ actor, register: 'discretion' })).map(({ at, reason, approvedBy }) => [
      at.slice(0, 10),
      reason,
      approvedBy,
    ]),
  ).toEqual([
    [today, 'Judged so on 1 Jan 2021.', 'Ann'],
    [today, 'It makes printers.', 'Ann'],
    [today, 'A first thought', undefined],
  ]);
  for (const paper of [minutes, committeePack])
    expect(await textOf(await paper({ actor, ...REVIEW }))).toMatch(
      new RegExp(`It makes printers. Analyst, ${formatDay(today)}.* Ann, ${formatDay(today)}`),
    );
  const files = unzipSync((await exportPack({ actor, ...REVIEW })).bytes);
  expect(Buffer.from(files['verdicts.csv']).toString()).toMatch(
    new RegExp(`Alpha,Relevant,It makes printers.,Analyst,${today}[^,]*,Ann,${today}`),
  );
});

test("an index's evidence has what was decided since its last run, and each entry in Audit links to its subject", async () => {
  const people = await live(NO_REVIEWS);
  const actor = people.analyst;
  const proposalId = await proposeEvent({
    actor,
    indexId: 'two',
    request: { event: 'disrupt', day: '2021-03-15' },
    reason: 'A storm',
  });
  await approve(people, proposalId);
  const pack = await exportPack({ actor, indexId: 'two' });
  expect((await replayPack(pack)).votes).toBe(3);
  expect(Buffer.from(unzipSync(pack.bytes)['matters.csv']).toString()).toMatch(
    new RegExp(`A storm,record/decisions/disruption-${proposalId}.json,.*/proposals/${proposalId}`),
  );
  await closes(actor, '10,100,100,100');
  await runAndRead();
  await proposeAction({ actor, action: DIVIDEND }).then((id) => voteOn(people, id));
  expect((await replayPack(await exportPack({ actor, indexId: 'two', to: '2021-03-09' }))).votes).toBe(3);

  const { entries } = await readAuditTrail({ actor });
  expect(
    entries
      .filter(({ path }) => !path)
      .map(({ summary }) => summary)
      .filter((summary) => !/^Created the workspace/.test(summary)),
  ).toEqual([]);
  expect(entries.filter(({ summary }) => summary.endsWith('market disruption”')).map(({ path }) => path)).toEqual(
    Array(5).fill(`/proposals/${proposalId}`),
  );
});
