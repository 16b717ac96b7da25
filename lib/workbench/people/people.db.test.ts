import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../base/database/embedded-postgres';
import { castVote } from '../kinds/any-kind';
import { getIndex } from '../record/indices/stored-index';
import { person, REVIEW, submit } from '../testing/cast';
import { sql, withOpenReview } from '../testing/workspace';
import { viewDecision } from '../views/reviews/view-decision';
import { setMembers } from './committees';
import { findPerson } from './find-people';
import { findInvitation } from './invitations';
import { createResetLink, findReset, requestReset, resetPassword, sendResetLink } from './password-reset';
import { setActive } from './people';
import { checkCredentials } from './sign-in';
import { personOfClaims } from './single-sign-on';
import { countAttempt } from './throttle';

const password = 'correct horse battery';
const tokenOf = (link) => link.split('/').at(-1);

async function withAccount() {
  const cast = await withOpenReview();
  const admin = await person('Admin', ['admin']);
  const email = 'ann@example.test';
  await resetPassword({ token: tokenOf(await createResetLink({ actor: admin, email })), password });
  return { ...cast, admin, email, ann: cast.members[0] };
}

test('a reset link works once, expires, is no invitation, and ends earlier sessions', async () => {
  const { admin: actor, email, ann } = await withAccount();
  const signedInAt = Date.now();
  expect(await findPerson(ann.id, signedInAt)).toBeDefined();
  const [replaced, token] = [
    tokenOf(await createResetLink({ actor, email })),
    tokenOf(await createResetLink({ actor, email })),
  ];
  expect([await findReset(replaced), await findInvitation(token)]).toEqual([undefined, undefined]);
  const tries = await Promise.allSettled([1, 2].map((n) => resetPassword({ token, password: password + n })));
  expect(tries.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect([await findPerson(ann.id, signedInAt), await checkCredentials({ email, password })]).toEqual([
    undefined,
    undefined,
  ]);

  const late = tokenOf(await createResetLink({ actor, email }));
  await sql(`UPDATE "Invitation" SET "expiresAt" = "expiresAt" - interval '61 minutes'`);
  await expect(resetPassword({ token: late, password })).rejects.toThrow('expired');
});

test('sign-in is throttled by account and by address, however many try at once, until the window has passed', async () => {
  const { email, ann } = await withAccount();
  const refused = async (attempts) =>
    (await Promise.allSettled(attempts)).filter(({ status }) => status === 'rejected').length;
  expect(
    await refused(
      Array.from({ length: 14 }, (_, i) =>
        countAttempt({ purpose: 'sign-in', email: email.toUpperCase(), address: `192.0.2.${i}` }),
      ),
    ),
  ).toBe(4);
  await expect(checkCredentials({ email, password })).rejects.toThrow('too many tries');
  expect(
    await refused(
      Array.from({ length: 53 }, (_, i) =>
        countAttempt({ purpose: 'sign-in', email: `${i}@example.test`, address: '192.0.2.99' }),
      ),
    ),
  ).toBe(3);
  await sql(`UPDATE "Attempt" SET since = since - interval '16 minutes'`);
  expect(await checkCredentials({ email, password, address: '192.0.2.99' })).toBe(ann.id);
});

test('deactivating or unseating members keeps their votes, and passes nothing', async () => {
  const { admin: actor, analyst, members, email, ann } = await withAccount();
  const hash = await submit(analyst);
  await castVote({ actor: ann, hash, choice: 'approve' });
  await setActive({ actor, userId: ann.id, active: false });
  expect([await findPerson(ann.id), await checkCredentials({ email, password })]).toEqual([undefined, undefined]);

  const friend = await person('Friend', ['member']);
  await setMembers({ actor, committeeId: (await getIndex('two')).committeeId, memberIds: [friend.id] });
  await expect(castVote({ actor: await findPerson(friend.id), hash, choice: 'approve' })).rejects.toThrow(
    'had no seat when it was submitted',
  );
  await expect(castVote({ actor: await findPerson(members[1].id), hash, choice: 'approve' })).rejects.toThrow(
    'Only members',
  );
  expect((await viewDecision({ actor: analyst, ...REVIEW })).proposal).toMatchObject({
    status: 'submitted',
    submissions: [{ approvals: 1, needed: 2, voters: [{ name: 'Ann', choice: 'approve' }, {}, {}] }],
  });
  await expect(setActive({ actor, userId: actor.id, active: false })).rejects.toThrow('Make someone else an admin');
});

test('a provider opens an account only by a verified address, and then only to the same person', async () => {
  const { admin: actor, email, ann } = await withAccount();
  const signIn = (claims) =>
    personOfClaims('https://id.example.test', { sub: 'one', email, email_verified: true, ...claims });
  expect([
    await signIn({ email_verified: false }),
    await signIn({ email_verified: undefined }),
    await signIn({ email: 'other@example.test' }),
  ]).toEqual([undefined, undefined, undefined]);
  expect([await signIn(), await signIn({ email: 'renamed@example.test' }), await signIn({ sub: 'two' })]).toEqual([
    ann.id,
    ann.id,
    undefined,
  ]);
  await setActive({ actor, userId: ann.id, active: false });
  expect(await signIn()).toBeUndefined();
});

test('a link is mailed to an account, and asking says nothing of whether there is one', async () => {
  const { email } = await withAccount();
  const mails = [];
  const smtp = new SMTPServer({
    authOptional: true,
    hideSTARTTLS: true,
    onData: (stream, _session, done) =>
      void stream.toArray().then((parts) => done(null, String(mails.push(parts.join(''))))),
  });
  const port = await freePort();
  smtp.listen(port, '127.0.0.1');
  vi.stubEnv('SMTP_URL', `smtp://127.0.0.1:${port}`);
  onTestFinished(() => void (vi.unstubAllEnvs(), smtp.close()));
  for (const each of ['nobody@example.test', email]) await requestReset({ email: each });
  for (const { data } of await sql(`SELECT data FROM pgboss.job WHERE name = 'send-reset-link'`))
    await sendResetLink(data);
  expect(mails).toHaveLength(1);
  expect(await findReset(/reset\/(\S+)/.exec(mails[0].replaceAll('=\r\n', ''))[1])).toMatchObject({ email });
});
