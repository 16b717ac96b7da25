import { plural } from '../../wording/format';
import { authorize, SYSTEM, type Actor } from '../base/access';
import { audit } from '../base/audit';
import { change, db } from '../base/db';
import { conflict, notFound } from '../base/errors';
import { sha256 } from '../base/hash';
import { sendMail } from '../base/mail';
import { enqueue, type Jobs } from '../base/queue';
import type { User } from '../generated/client';
import { normalEmail } from './email';
import { issueLink, spentLink, usable } from './invitations';
import { hashPassword } from './passwords';
import { countAttempt, forgiveAttempt } from './throttle';

export const RESET_HOURS = 1;

async function resetLink(actor: Actor, { id: userId, email, name }: User): Promise<string> {
  await audit(actor, {
    action: 'person.reset-link',
    summary: `Issued a link for a new password for ${name}`,
    details: { userId },
  });
  return issueLink({ email, userId }, RESET_HOURS);
}

/** For an admin to hand over. */
export function createResetLink({ actor, email }: { actor: Actor; email: string }): Promise<string> {
  return change(async () => {
    authorize(actor, 'manage people');
    const user = await db().user.findUnique({ where: { email: normalEmail(email), active: true } });
    if (!user) throw notFound(`There is no active account for ${email}.`);
    return resetLink(actor, user);
  });
}

export const canSendMail = (): boolean => !!process.env.SMTP_URL;

/** Anyone may ask. The answer is the same whether or not there is such an account. */
export async function requestReset({ email, address }: { email: string; address?: string }): Promise<void> {
  if (!canSendMail()) throw conflict('This workspace sends no e-mail. Ask an admin for a link.');
  await countAttempt({ purpose: 'reset', email, address });
  await enqueue('send-reset-link', { email: normalEmail(email) });
}

/** The job. It makes the link itself, so that no token ever lies in the queue. Someone with single sign-on alone gets none. */
export async function sendResetLink({ email }: Jobs['send-reset-link']): Promise<void> {
  const user = await db().user.findUnique({ where: { email, active: true, passwordHash: { not: null } } });
  if (!user) return;
  const link = await change(() => resetLink(SYSTEM, user));
  await sendMail({
    to: email,
    subject: 'Set a new password',
    text: `Hello ${user.name},\n\nThis link sets a new password. It works once, for ${plural(RESET_HOURS, 'hour')}:\n\n${link}\n\nIf you did not ask for it, you need do nothing.\n`,
  });
}

/** Holding the token is the permission. */
export async function findReset(token: string): Promise<Pick<User, 'id' | 'name' | 'email'> | undefined> {
  const link = await db().invitation.findFirst({ where: { tokenHash: sha256(token), ...usable() } });
  return (
    (link?.userId &&
      (await db().user.findUnique({
        where: { id: link.userId, active: true },
        select: { id: true, name: true, email: true },
      }))) ||
    undefined
  );
}

/** It also ends every session, since whoever knew the old password may hold one. */
export async function resetPassword({ token, password }: { token: string; password: string }): Promise<void> {
  if (!(await findReset(token))) throw spentLink();
  const passwordHash = await hashPassword(password);
  await change(async () => {
    const user = await findReset(token);
    if (!user) throw spentLink();
    await db().invitation.update({ where: { tokenHash: sha256(token) }, data: { usedAt: new Date() } });
    await db().user.update({ where: { id: user.id }, data: { passwordHash, sessionsFrom: new Date() } });
    await forgiveAttempt({ purpose: 'sign-in', email: user.email });
    await audit({ ...user, roles: [], committeeIds: [] }, { action: 'person.password', summary: 'Set a new password' });
  });
}
