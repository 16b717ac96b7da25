import { createTransport } from 'nodemailer';
import { db } from './db';
import { enqueue, type Jobs } from './queue';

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

export async function sendMail(message: Jobs['send-mail']): Promise<void> {
  if (!process.env.SMTP_URL) return;
  await createTransport(process.env.SMTP_URL).sendMail({
    from: process.env.SMTP_FROM ?? 'Quorum <quorum@localhost>',
    ...message,
  });
}

export async function notifyAnalysts(subject: string, path: string): Promise<void> {
  const analysts = await db().user.findMany({ where: { roles: { has: 'analyst' } } });
  await notify(
    analysts.map(({ id }) => id),
    subject,
    path,
  );
}
