import type { Person, Role } from '../access';
import { db } from '../db';
import { isDemo } from '../workspace';
import { verifyPassword } from './passwords';

export const normalEmail = (email: string): string => email.trim().toLowerCase();

/** Read on every request, so that a change of role or committee holds at once. */
export async function findPerson(id: string): Promise<Person | undefined> {
  const user = await db().user.findUnique({ where: { id }, include: { committees: { select: { id: true } } } });
  return user
    ? { id, name: user.name, roles: user.roles, committeeIds: user.committees.map((committee) => committee.id) }
    : undefined;
}

/** The id of the person with these credentials. */
export async function checkCredentials({
  email,
  password,
}: {
  email: string;
  password: string;
}): Promise<string | undefined> {
  const user = await db().user.findUnique({ where: { email: normalEmail(email) } });
  return (await verifyPassword(password, user?.passwordHash)) ? user?.id : undefined;
}

export const isLoopback = (host: string): boolean => /^(localhost|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/.test(host);

/** The accounts that one click signs in to. There are some only in a demo workspace that is served on loopback. */
export async function demoAccounts(): Promise<{ id: string; name: string; roles: Role[] }[]> {
  if (process.env.QUORUM_LOOPBACK !== 'yes' || !(await isDemo())) return [];
  return db().user.findMany({
    where: { passwordHash: null },
    select: { id: true, name: true, roles: true },
    orderBy: { createdAt: 'asc' },
  });
}
