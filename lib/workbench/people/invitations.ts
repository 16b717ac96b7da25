import { randomBytes } from 'node:crypto';
import { listed } from '../../wording/format';
import { ROLE_NAMES } from '../../wording/labels';
import { authorize, SYSTEM, type Actor, type Role } from '../base/access';
import { audit } from '../base/audit';
import { change, db } from '../base/db';
import { conflict, invalid, notFound, type WorkbenchError } from '../base/errors';
import { sha256 } from '../base/hash';
import { addressOf } from '../base/mail';
import type { Prisma } from '../generated/client';
import { normalEmail } from './email';
import { distinctName } from './find-people';
import { hashPassword } from './passwords';
import { checkedSeats } from './people';

export const INVITATION_DAYS = 7;

export const usable = (): Prisma.InvitationWhereInput => ({ usedAt: null, expiresAt: { gt: new Date() } });
const hasAdmin = async (): Promise<boolean> =>
  (await db().user.count({
    where: {
      roles: { has: 'admin' },
      active: true,
      OR: [{ passwordHash: { not: null } }, { oidcSubject: { not: null } }],
    },
  })) > 0;

/** Only the token's hash is kept, and a new link for an address or an account ends the one before. */
export async function issueLink(
  link: { email: string | null; userId?: string; roles?: Role[]; committeeIds?: string[] },
  hours: number,
): Promise<string> {
  const token = randomBytes(32).toString('base64url');
  await db().invitation.deleteMany({ where: { email: link.email, usedAt: null } });
  await db().invitation.create({
    data: { ...link, tokenHash: sha256(token), expiresAt: new Date(Date.now() + hours * 3_600_000) },
  });
  return addressOf(`/${link.userId ? 'reset' : 'join'}/${token}`);
}

const issue = (email: string | null, roles: Role[], committeeIds: string[]): Promise<string> =>
  issueLink({ email, roles, committeeIds }, 24 * INVITATION_DAYS);

export const spentLink = (): WorkbenchError => notFound('This link has expired or has been used. Ask for a new one.');

/** The one-time link that creates the admin, for as long as there is none. */
export function firstAdminLink(): Promise<string | undefined> {
  return change(async () => {
    if (await hasAdmin()) return undefined;
    await audit(SYSTEM, { action: 'person.invite', summary: 'Issued the link that creates the first admin' });
    return issue(null, ['admin'], []);
  });
}

export function invitePerson(options: {
  actor: Actor;
  email: string;
  roles: Role[];
  committeeIds: string[];
}): Promise<string> {
  const { actor, roles } = options;
  const email = normalEmail(options.email);
  return change(async () => {
    authorize(actor, 'manage people');
    const committees = await checkedSeats(roles, options.committeeIds);
    if (await db().user.count({ where: { email } }))
      throw conflict(`${email} has an account already. Change its roles in the list instead.`);
    const summary = `Invited ${email} as ${listed(roles.map((role) => ROLE_NAMES[role].toLowerCase()))}`;
    await audit(actor, {
      action: 'person.invite',
      summary,
      details: { roles, committees: committees.map(({ name }) => name) },
    });
    return issue(
      email,
      roles,
      committees.map(({ id }) => id),
    );
  });
}

/** Holding the token is the permission. */
export async function findInvitation(
  token: string,
): Promise<{ email?: string; roles: Role[]; committeeIds: string[] } | undefined> {
  const found = await db().invitation.findFirst({ where: { tokenHash: sha256(token), userId: null, ...usable() } });
  return found ? { email: found.email ?? undefined, roles: found.roles, committeeIds: found.committeeIds } : undefined;
}

export async function acceptInvitation(options: {
  token: string;
  name: string;
  email?: string;
  password: string;
}): Promise<string> {
  const { token, name } = options;

  if (!(await findInvitation(token))) throw spentLink();
  const passwordHash = await hashPassword(options.password);
  return change(async () => {
    const invitation = await findInvitation(token);
    if (!invitation) throw spentLink();
    const email = normalEmail(invitation.email ?? options.email ?? '');
    if (!email) throw invalid('Give your e-mail address.');
    if (await db().user.count({ where: { email } }))
      throw conflict(`${email} has an account already. Sign in instead.`);

    return joinWith(sha256(token), { email, name, passwordHash });
  });
}

/** Inside a change: spends an invitation on a new account. Returns the person's id. */
export async function joinWith(
  tokenHash: string,
  account: { email: string; name: string; passwordHash?: string; oidcSubject?: string },
): Promise<string> {
  const { roles, committeeIds } = await db().invitation.update({ where: { tokenHash }, data: { usedAt: new Date() } });
  const name = await distinctName(account.name, account.email);
  // A committee may have been removed since.
  const connect = await db().committee.findMany({ where: { id: { in: committeeIds } }, select: { id: true } });
  const { id } = await db().user.create({ data: { ...account, name, roles, committees: { connect } } });
  await audit(
    { id, name, roles, committeeIds },
    { action: 'person.join', summary: `Joined as ${account.email}`, details: { roles } },
  );
  return id;
}

export function revokeInvitation({ actor, email }: { actor: Actor; email: string }): Promise<void> {
  return change(async () => {
    authorize(actor, 'manage people');
    const { count } = await db().invitation.deleteMany({ where: { email, userId: null, usedAt: null } });
    if (count === 0) throw notFound('There is no such invitation. It may have been used just now.');
    await audit(actor, { action: 'person.uninvite', summary: `Took back the invitation of ${email}` });
  });
}
