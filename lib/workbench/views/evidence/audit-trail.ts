import { compareText } from '../../../engine/collections';
import { addDays, type Day } from '../../../engine/day';
import type { Named } from '../../../wording/announcements/facts';
import { authorize, type Actor } from '../../base/access';
import { chainHead, entryOf, FIRST_LINK, hashOfEntry } from '../../base/audit';
import { actionsThat } from '../../base/audit-actions';
import { db, toDate } from '../../base/db';
import type { AuditEntry, Prisma } from '../../generated/client';
import { namesOfPeople } from '../../people/find-people';
import { findIndices } from '../../record/indices/stored-index';
import { pathsOf } from './entry-paths';

export interface AuditFilter {
  /** Their id, or their name. */
  person?: string;
  indexId?: string;
  kind?: string;
  from?: Day;
  to?: Day;
  /** Only entries before this one. */ before?: number;
}

export interface AuditLine {
  id: string;
  at: string;
  actorName: string;
  summary: string;
  reason?: string;
  path?: string;
}

export interface AuditTrail {
  /** Newest first. */
  entries: (AuditLine & { number: number })[];
  hasOlder: boolean;
  head: { number: number; hash: string };
  /** The first of these that is not as it was written, or does not follow from the one before. */
  brokenAt?: number;
}

const MOST_ENTRIES = 1000;

export const periodOf = ({ from, to }: AuditFilter): Prisma.DateTimeFilter => ({
  gte: from && toDate(from),
  lt: to && toDate(addDays(to, 1)),
});

/** For a query: the entries of a person, or of something that has only a name. */
export async function madeBy(person: string | undefined): Promise<Prisma.AuditEntryWhereInput> {
  if (!person) return {};
  const [actorId] = [...(await namesOfPeople())].find((known) => known.includes(person)) ?? [];
  return actorId ? { actorId } : { actorId: null, actorName: person };
}

/** Each under the name that tells its person apart, and linked to what it is about. */
export async function linesOf(entries: readonly AuditEntry[]): Promise<(AuditLine & { number: number })[]> {
  const [names, pathOf] = [await namesOfPeople(), await pathsOf(entries)];
  return entries.map((entry) => ({
    id: String(entry.number),
    number: entry.number,
    at: entry.at.toISOString(),
    actorName: names.get(entry.actorId ?? '') ?? entry.actorName,
    summary: entry.summary,
    reason: entry.reason ?? undefined,
    path: pathOf(entry),
  }));
}

export async function readAuditTrail({ actor, ...filter }: AuditFilter & { actor: Actor }): Promise<AuditTrail> {
  authorize(actor, 'read the audit trail');
  const { person, indexId, kind, before } = filter;
  const actions = actionsThat(({ topic }) => topic === kind);
  const found = await db().auditEntry.findMany({
    where: {
      ...(await madeBy(person)),
      indexId,
      at: periodOf(filter),
      number: { lt: before },
      action: actions.length > 0 ? { in: actions } : undefined,
    },
    orderBy: { number: 'desc' },
    take: MOST_ENTRIES + 1,
  });
  const rows = found.slice(0, MOST_ENTRIES);
  const earlier = await db().auditEntry.findMany({
    where: { number: { in: rows.map(({ number }) => number - 1) } },
    select: { number: true, hash: true },
  });
  const hashes = new Map([[0, FIRST_LINK], ...earlier.map(({ number, hash }) => [number, hash] as const)]);
  const broken = rows.findLast(
    (row) => row.previousHash !== hashes.get(row.number - 1) || row.hash !== hashOfEntry(entryOf(row)),
  );
  return {
    entries: await linesOf(rows),
    hasOlder: found.length > rows.length,
    head: await chainHead(),
    brokenAt: broken?.number,
  };
}

/** What the filters offer. */
export async function viewAuditChoices({ actor }: { actor: Actor }): Promise<{ people: Named[]; indices: Named[] }> {
  authorize(actor, 'read the audit trail');
  const others = await db().auditEntry.groupBy({ by: 'actorName', where: { actorId: null } });
  const people = [...(await namesOfPeople()), ...others.map(({ actorName }) => [actorName, actorName])];
  return {
    people: people.map(([id, name]) => ({ id, name })).sort((a, b) => compareText(a.name, b.name)),
    indices: (await findIndices()).map(({ id, rulebook }) => ({ id, name: rulebook.name })),
  };
}
