import { groupBy } from '../../engine/collections';
import type { Named } from '../../wording/announcements/facts';
import { capitalised, listed } from '../../wording/format';
import { authorize, type Actor } from '../base/access';
import { audit } from '../base/audit';
import { change, db } from '../base/db';
import { checkUnchanged, stampOf, type Editing } from '../base/edits';
import { conflict, invalid, notFound } from '../base/errors';
import { findIndices } from '../record/indices/stored-index';
import { committeeNamed } from './find-people';
import type { Committee } from './people';

export interface Committees {
  committees: (Committee & {
    memberIds: string[];
    indices: string[];
    /** The largest that any of its indices needs. */ quorum: number;
    stamp: string;
  })[];
  /** Everyone who could be seated. */
  members: Named[];
}

const SEATABLE = { active: true, roles: { has: 'member' } } as const;

const seatsOf = (members: readonly { id: string }[]): string[] => members.map(({ id }) => id).sort();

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
        stamp: stampOf(seatsOf(members)),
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
    const twin = await committeeNamed(name);
    if (twin) throw conflict(`There is a committee called ${twin.name} already.`);
    await db().committee.create({ data: { name } });
    await audit(actor, { action: 'committee.add', summary: `Added the ${name}` });
  });
}

/** One that no index has. */
export function removeCommittee({ actor, committeeId }: { actor: Actor; committeeId: string }): Promise<void> {
  return change(async () => {
    authorize(actor, 'manage people');
    const committee = await db().committee.findUnique({
      where: { id: committeeId },
      include: { indices: true, members: true },
    });
    if (!committee) throw notFound('There is no such committee.');
    if (committee.indices.length > 0)
      throw conflict(`The ${committee.name} decides for an index, whose rulebook names it, so it stays.`);
    await db().committee.delete({ where: { id: committeeId } });
    await audit(actor, {
      action: 'committee.remove',
      summary: `Removed the ${committee.name}`,
      details: { committeeId, memberIds: seatsOf(committee.members) },
    });
  });
}

/**
 * Changes the seats of those who could be seated. Someone who is deactivated keeps theirs. An open vote keeps the
 * electorate that it was submitted with, so this cannot pass one.
 */
export function setMembers({
  actor,
  committeeId,
  memberIds,
  seen,
}: Editing & { actor: Actor; committeeId: string; memberIds: string[] }): Promise<void> {
  return change(async () => {
    authorize(actor, 'manage people');
    const committee = await db().committee.findUnique({
      where: { id: committeeId },
      include: { members: { where: SEATABLE, orderBy: { name: 'asc' } } },
    });
    if (!committee) throw notFound('There is no such committee.');
    checkUnchanged(seen, seatsOf(committee.members), `“${committee.name}”`);
    const members = await db().user.findMany({
      where: { ...SEATABLE, id: { in: memberIds } },
      orderBy: { name: 'asc' },
    });
    if (members.length < new Set(memberIds).size)
      throw invalid('A seat needs an active account with the role of committee member. Load the page again.');
    const seated = members.filter(({ id }) => !seatsOf(committee.members).includes(id));
    const unseated = committee.members.filter(({ id }) => !memberIds.includes(id));
    if (seated.length + unseated.length === 0) return;
    const [connect, disconnect] = [seated, unseated].map((people) => people.map(({ id }) => ({ id })));
    await db().committee.update({ where: { id: committeeId }, data: { members: { connect, disconnect } } });
    const [joined, left] = [seated, unseated].map((people) => listed(people.map(({ name }) => name)));
    await audit(actor, {
      action: 'committee.seat',
      summary: `${capitalised(listed([joined && `seated ${joined}`, left && `unseated ${left}`].filter(Boolean)))} on the ${committee.name}`,
      details: { committeeId, memberIds },
    });
  });
}
