import { listed } from '../../wording/format';
import { ROLE_NAMES } from '../../wording/labels';
import { authorize, type Actor, type Role } from '../base/access';
import { audit } from '../base/audit';
import { change, db } from '../base/db';
import { checkUnchanged, stampOf, type Editing } from '../base/edits';
import { invalid, notFound } from '../base/errors';
import type { User } from '../generated/client';

export interface Committee {
  id: string;
  name: string;
}

export interface People {
  people: {
    id: string;
    name: string;
    email: string;
    active: boolean;
    roles: Role[];
    committees: Committee[];
    stamp: string;
  }[];
  committees: Committee[];
  invited: { email: string; expiresAt: string }[];
}

const accessOf = ({ roles, committees }: { roles: Role[]; committees: Committee[] }): unknown => [
  roles.toSorted(),
  committees.map(({ id }) => id).sort(),
];

export async function listPeople({ actor }: { actor: Actor }): Promise<People> {
  authorize(actor, 'manage people');
  const invited = await db().invitation.findMany({
    where: { usedAt: null, email: { not: null }, userId: null, expiresAt: { gt: new Date() } },
  });
  return {
    people: (
      await db().user.findMany({
        select: { id: true, name: true, email: true, roles: true, active: true, committees: true },
        orderBy: { name: 'asc' },
      })
    ).map((person) => ({ ...person, stamp: stampOf(accessOf(person)) })),
    committees: await db().committee.findMany({ orderBy: { name: 'asc' } }),
    invited: invited.map(({ email, expiresAt }) => ({ email: email ?? '', expiresAt: expiresAt.toISOString() })),
  };
}

export async function checkedSeats(roles: readonly Role[], committeeIds: string[]): Promise<Committee[]> {
  if (roles.length === 0) throw invalid('Choose at least one role.');
  if (committeeIds.length > 0 && !roles.includes('member'))
    throw invalid('A seat on a committee needs the role of committee member.');
  return db().committee.findMany({ where: { id: { in: committeeIds } } });
}

async function checkOtherAdmin({ id, roles }: User): Promise<void> {
  const others = await db().user.count({ where: { roles: { has: 'admin' }, active: true, id: { not: id } } });
  if (roles.includes('admin') && others === 0)
    throw invalid('Make someone else an admin first: a workspace needs one.');
}

/** Their votes stay, and so does their place in any open vote, which therefore needs as many approvals as before. */
export function setActive({ actor, userId, active }: { actor: Actor; userId: string; active: boolean }): Promise<void> {
  return change(async () => {
    authorize(actor, 'manage people');
    const user = await db().user.findUnique({ where: { id: userId } });
    if (!user) throw notFound('There is no such person.');
    if (user.active === active) return;
    if (!active) await checkOtherAdmin(user);
    await db().user.update({ where: { id: userId }, data: { active, sessionsFrom: new Date() } });
    await db().invitation.deleteMany({ where: { userId, usedAt: null } });
    await audit(actor, {
      action: active ? 'person.activate' : 'person.deactivate',
      summary: `${active ? 'Reactivated' : 'Deactivated'} ${user.name}`,
      details: { userId },
    });
  });
}

/** An open vote keeps the electorate that it was submitted with, so this cannot pass one. */
export function setRoles({
  actor,
  userId,
  roles,
  committeeIds,
  seen,
}: Editing & { actor: Actor; userId: string; roles: Role[]; committeeIds: string[] }): Promise<void> {
  return change(async () => {
    authorize(actor, 'manage people');
    const user = await db().user.findUnique({ where: { id: userId }, include: { committees: true } });
    if (!user) throw notFound('There is no such person.');
    checkUnchanged(seen, accessOf(user), `The access of ${user.name}`);
    const committees = await checkedSeats(roles, committeeIds);
    if (!roles.includes('admin')) await checkOtherAdmin(user);

    await db().user.update({
      where: { id: userId },
      data: { roles, committees: { set: committees.map(({ id }) => ({ id })) } },
    });
    const seats = committees.length > 0 ? `, on the ${listed(committees.map(({ name }) => name))}` : '';
    const left = listed(user.committees.filter(({ id }) => !committeeIds.includes(id)).map(({ name }) => name));
    const summary = `Made ${user.name} ${listed(roles.map((role) => ROLE_NAMES[role].toLowerCase()))}${seats}${left && `, and no longer on the ${left}`}`;
    await audit(actor, { action: 'person.roles', summary, details: { userId, roles, committeeIds } });
  });
}
