import { randomUUID } from 'node:crypto';
import { createTransport } from 'mailer';
import { db } from './db';
import { SetupError } from './errors';
import { log } from './log';
import { enqueue, type Jobs } from './queue';

// `mailer` is Nodemailer under another name, since next-auth would refuse any but an old one beside it.

/** A link that works outside the app. */
export const addressOf = (path: string): string => `${process.env.QUORUM_URL ?? ''}${path}`;

/**
 * Tells people by e-mail that something waits for them, where SMTP is set. Mail is not confidential, so it names
 * the matter and links to it, and never says what is proposed.
 */
export async function notify(userIds: readonly string[], subject: string, path: string): Promise<void> {
  if (!process.env.SMTP_URL) return;
  for (const { email, name } of await db().user.findMany({ where: { id: { in: [...userIds] }, active: true } })) {
    await enqueue('send-mail', { to: email, subject, text: `Hello ${name},\n\n${subject}.\n\n${addressOf(path)}\n` });
  }
}

/** In milliseconds. A mail is given up long before its job expires, so that two tries never run at once. */
const TIMEOUTS = { dnsTimeout: 10_000, connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 30_000 };

/** The mail server's address with its timeouts, where one is set. */
export function mailServer(): string | undefined {
  const given = process.env.SMTP_URL;
  if (!given) return undefined;
  const url = URL.canParse(given) ? new URL(given) : undefined;
  // A bare #, / or ? in the password ends the address there, and makes a host of the user's name.
  if (
    !url?.hostname ||
    !/^smtps?:$/.test(url.protocol) ||
    url.hash ||
    url.pathname.length > 1 ||
    [...url.searchParams.keys()].some((name) => name.includes('@'))
  )
    throw new SetupError(
      'SMTP_URL must be such as smtps://user:password@mail.example.com. In the password, write # as %23, / as %2F and ? as %3F.',
    );
  for (const [name, value] of Object.entries(TIMEOUTS))
    if (!url.searchParams.has(name)) url.searchParams.set(name, String(value));
  return url.href;
}

/** Says so at the start if no mail could go out. Nothing else needs mail, so it stops nothing. */
export async function checkMailServer(): Promise<void> {
  const server = mailServer();
  if (server)
    await createTransport(server)
      .verify()
      .catch((error: Error) => log.warn({ reason: error.message }, 'the mail server takes no mail: check SMTP_URL'));
}

/** Each try of one mail has the same `id`, so that a mailbox knows a second copy. One that is refused for good is not tried again. */
export async function sendMail(message: Jobs['send-mail'], id: string = randomUUID()): Promise<void> {
  const server = mailServer();
  if (!server) return;
  const host = process.env.QUORUM_URL ? new URL(process.env.QUORUM_URL).hostname : 'localhost';
  try {
    await createTransport(server).sendMail({
      from: process.env.SMTP_FROM ?? 'Quorum <quorum@localhost>',
      messageId: `<${id}@${host}>`,
      ...message,
    });
  } catch (error) {
    const { code, responseCode = 0, message: reason } = error as Error & { code?: string; responseCode?: number };
    // A wrong password can be put right meanwhile.
    if (responseCode < 500 || code === 'EAUTH') throw error;
    log.warn({ reason, to: message.to }, 'a mail was refused');
  }
}

export async function notifyAnalysts(subject: string, path: string): Promise<void> {
  const analysts = await db().user.findMany({ where: { roles: { has: 'analyst' } } });
  await notify(
    analysts.map(({ id }) => id),
    subject,
    path,
  );
}
