import type { Person } from '../base/access';
import { db } from '../base/db';
import type { Prisma } from '../generated/client';

const SEATS = { committees: { select: { id: true } } } as const;

const personOf = ({ id, name, roles, committees }: Prisma.UserGetPayload<{ include: typeof SEATS }>): Person => ({
  id,
  name,
  roles,
  committeeIds: committees.map((committee) => committee.id),
});

/** Read on every request, so that a change of role or seat, or a deactivation, holds at once. */
export async function findPerson(id: string, signedInAt = Infinity): Promise<Person | undefined> {
  const user = await db().user.findUnique({ where: { id }, include: SEATS });
  return user?.active && signedInAt >= (user.sessionsFrom?.getTime() ?? 0) ? personOf(user) : undefined;
}

/** By name. */
export const activePeople = async (): Promise<Person[]> =>
  (await db().user.findMany({ where: { active: true }, include: SEATS, orderBy: { name: 'asc' } })).map(personOf);
