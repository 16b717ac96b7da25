import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test, vi } from 'vitest';
import { mailServer, sendMail } from './mail';

const MAIL = { to: 'ann@example.test', subject: 'Waiting', text: 'Hello' };

async function serving(handlers, { login = '', query = '' } = {}) {
  const smtp = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 10,
    ...handlers,
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  vi.stubEnv('SMTP_URL', `smtp://${login}127.0.0.1:${smtp.server.address().port}${query}`);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    smtp.close();
  });
}

test('a server that goes silent ends the try, and the next try has the same Message-ID', async () => {
  const ids = [];
  await serving(
    { onData: async (stream, _, done) => ids.push(/Message-ID: (\S+)/.exec(await text(stream))[1]) > 1 && done() },
    { query: '?socketTimeout=2000' },
  );
  await expect(sendMail(MAIL, 'job')).rejects.toMatchObject({ code: 'ETIMEDOUT' });
  await sendMail(MAIL, 'job');
  expect(ids).toEqual(['<job@localhost>', '<job@localhost>']);
  vi.stubEnv('SMTP_URL', 'smtp://127.0.0.1');
  expect(mailServer()).toContain('socketTimeout=30000');
});

test.each([
  [550, 'dropped'],
  [451, 'tried again'],
])('a mail that gets %i is %s', async (responseCode, outcome) => {
  await serving({ onRcptTo: (_address, _session, done) => done(Object.assign(new Error('No'), { responseCode })) });
  expect(
    await sendMail(MAIL).then(
      () => 'dropped',
      () => 'tried again',
    ),
  ).toBe(outcome);
});

test('a password arrives as it is encoded, and one that would change the host is refused without being shown', async () => {
  const passwords = [];
  await serving(
    {
      onAuth: ({ password }, _, done) => done(null, { user: passwords.push(password) }),
      onData: (stream, _, done) => stream.resume().on('end', done),
    },
    { login: 'quorum:25%23secret@' },
  );
  await sendMail(MAIL);
  expect(passwords).toEqual(['25#secret']);
  for (const password of ['25#secret', '25/secret', '25?secret', 'a#secret']) {
    vi.stubEnv('SMTP_URL', `smtp://quorum:${password}@127.0.0.1`);
    expect(mailServer).toThrow(/^SMTP_URL must be(?!.*secret)/);
  }
});
