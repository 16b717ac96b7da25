import { expect, test } from 'vitest';
import { announce } from '../../demo/decide-review';
import { chainHead } from '../base/audit';
import { change, db } from '../base/db';
import { isExpected } from '../base/errors';
import { pathOfProposal } from '../deciding/kind';
import { requestSignOff } from '../decisions/relevance/sign-off';
import { latestSubmission } from '../record/proposals/proposal';
import { PROPOSAL_STATUSES } from '../record/proposals/status';
import { importing, person, pricesUpTo, REVIEW } from '../testing/cast';
import { EVERY_KIND } from '../testing/every-kind';
import { statusOf, voteOn } from '../testing/live';
import { doTask } from '../testing/random-weeks/tasks';
import { doJobs, Model } from '../testing/random-weeks/world';
import { viewAgenda } from '../views/agenda';
import { castVote, proposeRevocation, publishAnnouncement, withdrawProposal } from './any-kind';
import { kindOf, KINDS } from './kinds';

// Each kind is taken through its whole life. After each step, this is held against every proposal that there then is.

const DEAD = ['withdrawn', 'rejected', 'revoked', 'lapsed', 'superseded'];
const reached = new Map();

class Undone extends Error {}

/** Does something for real, and then takes it all back. */
const tryOut = (work) =>
  change(async () => {
    await work();
    throw new Undone();
  }).catch((error) => {
    if (!(error instanceof Undone)) throw error;
  });

const succeeds = (work) =>
  tryOut(work).then(
    () => true,
    (error) => (isExpected(error) ? false : Promise.reject(error)),
  );

/** Who is next, by the proposal's status alone. */
async function expectedFor({ analyst, members, oversight, outsider }, proposal) {
  const { status, kind, id } = proposal;
  const { staysOpen } = kindOf(proposal);
  if (status === 'submitted') {
    const { votes, policy } = await latestSubmission(id);
    const byOversight = ['termination', 'rulebook'].includes(kind) || policy.deciders === 'oversight';
    // What concerns no one index is for a member of any committee.
    return (byOversight ? [oversight] : proposal.indexId ? members : [...members, outsider]).filter(
      (each) => !votes.some(({ voterId }) => voterId === each.id),
    );
  }
  if (kind === 'announcement') return ['draft', 'rejected', 'approved'].includes(status) ? [analyst] : [];
  return status === 'rejected' || (staysOpen && ['draft', 'withdrawn', 'revoked'].includes(status)) ? [analyst] : [];
}

async function doIt(cast, task, proposal) {
  const { actor, verb } = task;
  if (proposal.kind !== 'relevance') return doTask(new Model(), cast, task, true);
  if (verb !== 'Sign off') return requestSignOff({ actor, ...REVIEW });
  return castVote({ actor, hash: (await latestSubmission(proposal.id)).hash, choice: 'approve' });
}

async function expectWaysOn(cast) {
  await doJobs();
  const everyone = [cast.analyst, ...cast.members, cast.oversight, cast.outsider];
  const tasks = [];
  for (const actor of everyone)
    tasks.push(...(await viewAgenda({ actor })).tasks.flatMap((task) => (task.mine ? { ...task, actor } : [])));
  const all = await db().proposal.findMany({ include: { announcement: { include: { decision: true } } } });

  for (const proposal of all) {
    const { id, kind, status, announcement } = proposal;
    const what = `${kind}, ${status}: ${proposal.title}`;
    reached.set(status, (reached.get(status) ?? new Set()).add(kind));
    const path = await pathOfProposal(kindOf(proposal), proposal);
    const own = tasks.filter((task) => task.path === path);
    // A sign-off comes before its review, and a revocation before the announcement of what it would revoke.
    const comesLater =
      (kind === 'review' &&
        (await db().assessment.count()) > 0 &&
        !all.some((each) => each.kind === 'relevance' && each.status === 'approved')) ||
      all.some((each) => each.revokesId && each.revokesId === announcement?.decisionId && each.status === 'submitted');
    const next = comesLater ? [] : await expectedFor(cast, proposal);
    expect(
      own.map(({ actor }) => actor.name),
      what,
    ).toEqual(next.map(({ name }) => name));

    if (own.length > 0) {
      const { number } = await chainHead();
      await tryOut(async () => {
        await doIt(cast, own[0], proposal);
        expect((await chainHead()).number, `the task of ${what}`).toBeGreaterThan(number);
      });
    }
    const hash = (await latestSubmission(id))?.hash;
    if (hash && status !== 'in_effect')
      for (const actor of everyone.filter((each) => status !== 'submitted' || !next.includes(each)))
        expect(await succeeds(() => castVote({ actor, hash, choice: 'approve' })), `${actor.name} on ${what}`).toBe(
          false,
        );
    if (
      announcement &&
      status !== 'published' &&
      (DEAD.includes(status) || DEAD.includes(announcement.decision?.status))
    ) {
      const ref = { actor: cast.analyst, slug: announcement.slug };
      expect(await succeeds(() => publishAnnouncement(ref)), `publishing ${what}`).toBe(false);
      if (announcement.decision)
        expect(await succeeds(() => announce(cast, ref.slug)), `announcing ${what}`).toBe(false);
    }
  }
}

test('every kind of proposal has a way through this test', () => {
  expect(Object.keys(EVERY_KIND).sort()).toEqual(KINDS.map(({ name }) => name).sort());
});

test.each(KINDS)('whoever is next has a task that they can do, in each status of: $name', async (kind) => {
  const { prepare, submit } = EVERY_KIND[kind.name];
  const cast = {
    ...(await prepare()),
    oversight: await person('Olga', ['oversight']),
    outsider: await person('Otto', ['member'], ['Others']),
  };
  const actor = cast.analyst;
  const step = async (work) => {
    const result = await work;
    await expectWaysOn(cast);
    return result;
  };

  const vote = (id, choice) => voteOn({ members: [...cast.members, cast.oversight] }, id, choice);
  const publishAll = async () => {
    for (const { slug, proposal } of await db().announcement.findMany({ include: { proposal: true } }))
      if (proposal.status === 'draft') await announce(cast, slug);
      else if (proposal.status === 'approved') await publishAnnouncement({ actor, slug });
  };
  const revoke = async (proposalId) => {
    await step(vote(await step(proposeRevocation({ actor, proposalId, reason: 'Second thoughts' })), 'approve'));
    await step(publishAll());
    expect(await statusOf(proposalId)).toBe('revoked');
    const again = await submit(cast, proposalId);
    await vote(again, 'approve');
    return again;
  };

  await expectWaysOn(cast);
  let id = await step(submit(cast));
  await step(withdrawProposal({ actor, proposalId: id, reason: 'Too early' }));
  id = await submit(cast, id);
  await step(vote(id, 'reject'));
  const rejected = id;
  id = await step(submit(cast, rejected));
  expect(await statusOf(rejected)).toBe(kind.staysOpen ? 'submitted' : 'superseded');
  await step(vote(id, 'approve'));

  if ('instead' in kind.revocation)
    await expect(proposeRevocation({ actor, proposalId: id, reason: 'Why not' })).rejects.toThrow(
      kind.revocation.instead,
    );
  else id = await revoke(id);
  await step(publishAll());
  if ('dayOf' in kind.revocation && (await statusOf(id)) === 'published') {
    id = await revoke(id);
    await publishAll();
  }

  if (kind.name !== 'relevance') {
    await step(
      importing(actor, {
        prices: pricesUpTo('2021-03-22')
          .replace(/^2021-(02|03-0).*\n/gm, '')
          .replace(/,200,/g, ',100,'),
      }),
    );
    expect(await statusOf(id)).toBe(['announcement', 'disruption'].includes(kind.name) ? 'published' : 'in_effect');
    expect(await succeeds(() => proposeRevocation({ actor, proposalId: id, reason: 'Too late' }))).toBe(false);
  }
});

test('and those lives have come through every status', () => {
  expect([...reached.keys()].sort()).toEqual(PROPOSAL_STATUSES.toSorted());
});
