import type { Role } from '../base/access';
import { db } from '../base/db';
import { isDemo } from '../base/workspace';
import { normalEmail } from './email';
import { verifyPassword } from './passwords';
import { countAttempt, forgiveAttempt } from './throttle';

/** A cookie cannot be taken back, so signing out ends the person's sessions on every device. */
export async function endSessions(id: string): Promise<void> {
  await db().user.updateMany({
    where: { id, ...((await isDemo()) && { passwordHash: { not: null } }) },
    data: { sessionsFrom: new Date() },
  });
}

/** The id of the person with these credentials. */
export async function checkCredentials({
  email,
  password,
  address,
}: {
  email: string;
  password: string;
  address?: string;
}): Promise<string | undefined> {
  const attempt = { purpose: 'sign-in', email, address } as const;
  await countAttempt(attempt);
  const user = await db().user.findUnique({ where: { email: normalEmail(email), active: true } });
  if (!(await verifyPassword(password, user?.passwordHash))) return undefined;
  await forgiveAttempt(attempt);
  return user?.id;
}

export const isLoopback = (host: string): boolean => /^(localhost|(::ffff:)?127(\.\d{1,3}){3}|::1|\[::1\])$/.test(host);

/** The accounts that one click signs in to. There are some only in a demo workspace that is served on loopback. */
export async function demoAccounts(): Promise<{ id: string; name: string; roles: Role[] }[]> {
  if (process.env.QUORUM_LOOPBACK !== 'yes' || !(await isDemo())) return [];
  return db().user.findMany({
    where: { passwordHash: null, email: { endsWith: '@demo.invalid' }, active: true },
    select: { id: true, name: true, roles: true },
    orderBy: { createdAt: 'asc' },
  });
}
