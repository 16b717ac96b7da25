import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { approveAndAnnounce } from '../../demo/decide-review';
import { db } from '../base/db';
import { hashOf } from '../base/hash';
import { submitAnnouncement } from '../decisions/announcement/write-announcement';
import { submitReview } from '../decisions/review/submit-review';
import { openJobs } from '../jobs/worker';
import { setRoles } from '../people/people';
import { componentsOf } from '../record/indices/levels';
import { audited, importing, person, pricesUpTo, REVIEW, runAndRead, submit } from '../testing/cast';
import { withOpenReview } from '../testing/workspace';
import { viewAgenda } from '../views/agenda';
import { listPublications } from '../views/public/publications';
import { viewDecision } from '../views/reviews/view-decision';
import { castVote, publishAnnouncement, withdrawProposal } from './any-kind';

const vote = (actor, hash, choice = 'approve', reason = choice === 'approve' ? undefined : 'A reason') =>
  castVote({ actor, hash, choice, reason });
const held = async () => (await componentsOf('two')).map(({ id }) => id).join('');

/** The use case as another server would have it: with its own modules and its own connections. */
async function castVoteElsewhere() {
  const key = Symbol.for('quorum.connection');
  const ours = globalThis[key];
  globalThis[key] = undefined;
  vi.resetModules();
  const [theirs, { disconnect }] = [await import('./any-kind'), await import('../base/db')];
  globalThis[key] = ours;
  onTestFinished(disconnect);
  return theirs.castVote;
}

describe('a proposal is decided once', () => {
  test('when three members vote at the same moment, on three servers', async () => {
    const { analyst, members } = await withOpenReview();
    const hash = await submit(analyst);
    const servers = [castVote, await castVoteElsewhere(), await castVoteElsewhere()];
    const results = await Promise.allSettled(members.map((actor, i) => servers[i]({ actor, hash, choice: 'approve' })));

    expect(results.map((result) => result.value ?? result.reason.message).sort()).toEqual([
      'The vote is over. Load the page again to see how it ended.',
      'approved',
      'open',
    ]);
    expect([await db().vote.count(), await audited('proposal.approved'), await db().announcement.count()]).toEqual([
      2, 1, 1,
    ]);
  });

  test('when someone clicks twice: to submit, to vote, or to publish', async () => {
    const cast = await withOpenReview();
    const { analyst, members } = cast;
    const twice = async (first, second = first) =>
      (await Promise.allSettled([first(), second()])).filter(({ status }) => status === 'fulfilled');

    const [{ value: hash }] = await twice(() => submit(analyst));
    const elsewhere = await castVoteElsewhere();
    expect(
      await twice(
        () => vote(members[0], hash),
        () => elsewhere({ actor: members[0], hash, choice: 'approve' }),
      ),
    ).toEqual([{ status: 'fulfilled', value: 'open' }]);
    expect([await db().submission.count(), await db().vote.count()]).toEqual([1, 1]);

    await vote(members[1], hash);
    const slug = 'two-rebalance-2021-03-19';
    await vote(members[0], await submitAnnouncement({ actor: analyst, slug, texts: { en: 'Text', de: 'Text' } }));
    expect(await twice(() => publishAnnouncement({ actor: analyst, slug }))).toHaveLength(1);
  });
});

describe('who may vote', () => {
  test('not the author, an admin, oversight or a member of another committee', async () => {
    const { members } = await withOpenReview();
    const hash = await submit(members[0]);
    await expect(vote(members[0], hash)).rejects.toThrow('You submitted this');
    for (const [name, role] of [
      ['Root', 'admin'],
      ['Eye', 'oversight'],
      ['Other', 'member'],
    ]) {
      await expect(
        vote(await person(name, [role], role === 'member' ? ['Other Committee'] : []), hash),
      ).rejects.toThrow('Only members of the Index Committee');
    }
    expect([await vote(members[1], hash), await vote(members[2], hash)]).toEqual(['open', 'approved']);
  });

  test('changing the committee neither adds a voter nor lowers the bar', async () => {
    const { analyst, members } = await withOpenReview({ rules: 'committee: { rule: unanimous }' });
    const hash = await submit(analyst);
    await expect(vote(await person('Late', ['member'], ['Index Committee']), hash)).rejects.toThrow('had no seat');
    await setRoles({
      actor: await person('Root', ['admin']),
      userId: members[2].id,
      roles: ['oversight'],
      committeeIds: [],
    });
    expect([await vote(members[0], hash), await vote(members[1], hash)]).toEqual(['open', 'open']);
  });

  test('a recusal needs its conflict of interest, and then leaves the rest unanimous', async () => {
    const { analyst, members } = await withOpenReview({ rules: 'committee: { rule: unanimous }' });
    const hash = await submit(analyst);
    await vote(members[0], hash);
    await vote(members[1], hash);
    await expect(vote(members[2], hash, 'recuse', ' ')).rejects.toThrow('conflict of interest');
    expect(await vote(members[2], hash, 'recuse', 'I hold Gamma.')).toBe('approved');
  });

  test('a committee too small for its quorum is said so at once', async () => {
    const { analyst } = await withOpenReview({ rules: 'committee: { quorum: 4 }' });
    await expect(submit(analyst)).rejects.toThrow('needs 4 approvals, and the Index Committee has 3 members');
  });
});

describe('what reaches a level', () => {
  test('an approved review, and only once it is announced', async () => {
    const cast = await withOpenReview();
    expect(await runAndRead()).toMatchObject({
      lastDay: '2021-03-12',
      run: { status: 'waiting', message: 'Waiting for the decision on the March 2021 review.' },
    });
    const hash = await submit(cast.analyst);
    await vote(cast.members[0], hash);
    await vote(cast.members[1], hash);
    expect(await runAndRead()).toMatchObject({
      lastDay: '2021-03-12',
      run: { message: expect.stringContaining('announcement') },
    });

    const announcement = { actor: cast.analyst, slug: 'two-rebalance-2021-03-19' };
    const textHash = await submitAnnouncement({ ...announcement, texts: { en: 'Our words', de: 'Unsere Worte' } });
    await expect(publishAnnouncement(announcement)).rejects.toThrow('A second person');
    await expect(vote(cast.analyst, textHash)).rejects.toThrow('You submitted this');
    await vote(cast.members[2], textHash);
    expect(await listPublications()).toEqual([]);
    await publishAnnouncement(announcement);

    expect(await listPublications()).toMatchObject([
      {
        texts: { en: 'Our words' },
        facts: { effectiveDay: '2021-03-22', additions: [{ name: 'Gamma' }], deletions: [{ name: 'Beta' }] },
      },
    ]);
    expect([(await runAndRead()).level, await held()]).toEqual(['100.00', 'AC']);
    expect((await viewDecision({ actor: cast.analyst, ...REVIEW })).heading.status).toBe('in_effect');
  });

  test('a rejected review changes nothing', async () => {
    const { analyst, members } = await withOpenReview();
    const hash = await submit(analyst);
    await expect(vote(members[0], hash, 'reject', '')).rejects.toThrow('reason');
    expect([await vote(members[0], hash, 'reject'), await vote(members[1], hash, 'reject')]).toEqual([
      'open',
      'rejected',
    ]);

    expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-31', level: '150.00' });
    expect([await held(), await db().announcement.count()]).toEqual(['AB', 0]);
    expect(await db().level.groupBy({ by: ['divisor'] })).toHaveLength(1);
  });

  test('day to day, an undecided review holds nothing up; it becomes overdue, and gets a new day', async () => {
    const cast = await withOpenReview({ upTo: '2021-03-19' });
    const { analyst } = cast;
    await importing(analyst, { prices: pricesUpTo('2021-03-22') });
    expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-22', level: '150.00' });
    expect(await viewAgenda({ actor: analyst })).toMatchObject({
      tasks: [{ status: 'overdue', mine: true }],
      troubles: [{ title: expect.stringContaining('overdue') }],
    });

    await expect(submit(analyst)).rejects.toThrow('from 23 Mar 2021 on');
    await expect(submit(analyst, { rebalanceDay: '2021-03-27', note: 'Late' })).rejects.toThrow('a calculation day');
    await approveAndAnnounce(
      cast,
      REVIEW,
      await submit(analyst, { rebalanceDay: '2021-03-24', note: 'The committee could not meet.' }),
    );
    await importing(analyst, { prices: pricesUpTo('2021-03-24') });
    await runAndRead();
    expect(await held()).toBe('AB');
    await importing(analyst, { prices: pricesUpTo('2021-03-25') });
    expect([(await runAndRead()).level, await held()]).toEqual(['150.00', 'AC']);
  });

  test('a vote that comes after the rebalance day cannot reach back', async () => {
    const { analyst, members } = await withOpenReview({ upTo: '2021-03-18' });
    const hash = await submit(analyst);
    await vote(members[0], hash);
    await importing(analyst, { prices: pricesUpTo('2021-03-19') });
    await runAndRead();
    await expect(vote(members[1], hash)).rejects.toThrow('outdated');
  });
});

describe('what was frozen', () => {
  test('is all under the hash', async () => {
    const hash = await submit((await withOpenReview()).analyst);
    const { id, at, hash: stored, ...frozen } = await db().submission.findFirstOrThrow();
    expect([hashOf(frozen), stored]).toEqual([hash, hash]);
  });

  test('a changed input outdates it, with the difference, and earlier votes no longer count', async () => {
    const { analyst, members } = await withOpenReview();
    const first = await submit(analyst);
    await vote(members[0], first);
    await importing(analyst, { shares: 'date,id,shares\n2021-03-10,C,150' });

    const { heading, proposal } = await viewDecision({ actor: members[1], ...REVIEW });
    expect([heading.status, proposal.mayVote]).toEqual(['outdated', false]);
    expect(proposal.differences).toContainEqual({ subject: 'Gamma', what: 'Share count', was: '250', now: '150' });
    await expect(vote(members[1], first)).rejects.toThrow('outdated');

    const second = await submit(analyst);
    await expect(vote(members[1], first)).rejects.toThrow('submitted again');
    expect(await vote(members[1], second)).toBe('open');
    expect(
      (await viewDecision({ actor: analyst, ...REVIEW })).proposal.submissions.map(({ approvals }) => approvals),
    ).toEqual([1, 1]);
  });

  test('data that it does not rest on leaves it standing', async () => {
    const { analyst, members } = await withOpenReview();
    const hash = await submit(analyst);
    await importing(analyst, {
      securities: 'id,name,currency,exchange,country\nD,Delta,USD,XNYS,US',
      prices: 'date,id,close\n2021-03-15,C,7',
    });
    expect(await vote(members[0], hash)).toBe('open');
  });

  test('nobody submits what they have not seen', async () => {
    const { analyst } = await withOpenReview();
    const { fingerprint } = (await viewDecision({ actor: analyst, ...REVIEW })).submit;
    await importing(analyst, { prices: 'date,id,close\n2021-03-12,C,10' });
    await expect(submitReview({ actor: analyst, ...REVIEW, fingerprint })).rejects.toThrow('The data has changed');
  });

  test('can be withdrawn by its author, and not by a member who dislikes it', async () => {
    const { analyst, members } = await withOpenReview();
    const hash = await submit(analyst);
    const withdrawal = {
      proposalId: (await viewDecision({ actor: analyst, ...REVIEW })).proposal.id,
      reason: 'Too early',
    };
    await expect(withdrawProposal({ actor: members[0], ...withdrawal })).rejects.toThrow('Only its author');
    await withdrawProposal({ actor: analyst, ...withdrawal });
    await expect(vote(members[0], hash)).rejects.toThrow('The vote is over');
  });
});

test('members are told in the app, and by e-mail that gives nothing away', async () => {
  const { analyst, members } = await withOpenReview();
  const inbox = [];
  const onData = async (stream, { envelope }, done) =>
    done(null, inbox.push({ to: envelope.rcptTo[0].address, body: await text(stream) }) && 'ok');
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    onData,
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  vi.stubEnv('SMTP_URL', `smtp://127.0.0.1:${smtp.server.address().port}`);
  const jobs = await openJobs();
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await jobs.stop();
    smtp.close();
  });

  await jobs.work();
  await submit(analyst);
  await expect
    .poll(() => inbox.map(({ to }) => to).sort(), { timeout: 60_000 })
    .toEqual(['ann@example.test', 'ben@example.test', 'cem@example.test']);
  expect(inbox[0].body).toContain('/indices/two/reviews/2021-03-19/decision');
  expect(inbox[0].body).not.toMatch(/Gamma|Beta/);
  expect((await viewAgenda({ actor: members[0] })).tasks).toMatchObject([
    { verb: 'Vote', due: '2021-03-19', mine: true },
  ]);
});
