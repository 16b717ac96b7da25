import { folded } from '../../wording/format';
import { OPERATOR, SYSTEM, type Person } from '../base/access';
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

/** By id, of everyone who has ever had an account. */
export const namesOfPeople = async (): Promise<Map<string, string>> =>
  new Map((await db().user.findMany({ select: { id: true, name: true } })).map(({ id, name }) => [id, name]));

/** Names that differ only in case, accents or spaces are one to a reader. */
const plain = (name: string): string => folded(name).replace(/\s+/g, ' ').trim();

/** A name by which a newcomer can be told from everyone else: with their address, where it is taken. */
export async function distinctName(name: string, email: string): Promise<string> {
  const taken = [...(await namesOfPeople()).values(), SYSTEM.name, OPERATOR.name];
  return taken.some((other) => plain(other) === plain(name)) ? `${name} (${email})` : name;
}

export async function committeeNamed(name: string): Promise<{ id: string; name: string } | undefined> {
  const all = await db().committee.findMany();
  return all.find((each) => each.name === name) ?? all.find((each) => plain(each.name) === plain(name));
}
