import { groupBy } from '../../engine/collections';
import type { Named } from '../../wording/announcements/facts';
import { listed } from '../../wording/format';
import { authorize, type Actor } from '../base/access';
import { audit } from '../base/audit';
import { change, db } from '../base/db';
import { conflict, invalid, notFound } from '../base/errors';
import { findIndices } from '../record/indices/stored-index';
import type { Committee } from './people';

export interface Committees {
  committees: (Committee & {
    memberIds: string[];
    indices: string[];
    /** The largest that any of its indices needs. */ quorum: number;
  })[];
  /** Everyone who could be seated. */
  members: Named[];
}

const SEATABLE = { active: true, roles: { has: 'member' } } as const;

export async function listCommittees({ actor }: { actor: Actor }): Promise<Committees> {
  authorize(actor, 'manage people');
  const indices = groupBy(await findIndices(), ({ committeeId }) => committeeId);
  const rows = await db().committee.findMany({
    include: { members: { where: SEATABLE, select: { id: true } } },
    orderBy: { name: 'asc' },
  });
  return {
    committees: rows.map(({ id, name, members }) => {
      const rulebooks = (indices.get(id) ?? []).map(({ rulebook }) => rulebook);
      return {
        id,
        name,
        memberIds: members.map((member) => member.id),
        indices: rulebooks.map((rulebook) => rulebook.name),
        quorum: Math.max(0, ...rulebooks.map(({ committee }) => committee.quorum)),
      };
    }),
    members: await db().user.findMany({ where: SEATABLE, select: { id: true, name: true }, orderBy: { name: 'asc' } }),
  };
}

export function addCommittee({ actor, name }: { actor: Actor; name: string }): Promise<void> {
  return change(async () => {
    authorize(actor, 'manage people');
    if (await db().committee.count({ where: { name } })) throw conflict(`There is a committee called ${name} already.`);
    await db().committee.create({ data: { name } });
    await audit(actor, { action: 'committee.add', summary: `Added the ${name}` });
  });
}

/** An open vote keeps the electorate that it was submitted with, so this cannot pass one. */
export function setMembers({
  actor,
  committeeId,
  memberIds,
}: {
  actor: Actor;
  committeeId: string;
  memberIds: string[];
}): Promise<void> {
  return change(async () => {
    authorize(actor, 'manage people');
    const committee = await db().committee.findUnique({ where: { id: committeeId } });
    if (!committee) throw notFound('There is no such committee.');
    const members = await db().user.findMany({
      where: { ...SEATABLE, id: { in: memberIds } },
      orderBy: { name: 'asc' },
    });
    if (members.length < new Set(memberIds).size)
      throw invalid('A seat needs an active account with the role of committee member. Load the page again.');
    await db().committee.update({
      where: { id: committeeId },
      data: { members: { set: members.map(({ id }) => ({ id })) } },
    });
    await audit(actor, {
      action: 'committee.seat',
      summary: `Seated ${listed(members.map(({ name }) => name)) || 'nobody'} on the ${committee.name}`,
      details: { committeeId, memberIds },
    });
  });
}
