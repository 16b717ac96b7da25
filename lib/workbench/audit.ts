import { authorize, type Actor } from './access';
import { db, toJson } from './db';
import type { AuditEntry } from './generated/client';
import { hashOf } from './hash';

export interface AuditEvent {
  action: string;
  /** A plain sentence with the actor left out: "Approved the September review". */
  summary: string;
  indexId?: string | null;
  reason?: string;
  details?: object;
}

const FIRST_LINK = '0'.repeat(64);

const hashOfEntry = ({
  hash: _hash,
  ...entry
}: Omit<AuditEntry, 'details' | 'hash'> & { details: unknown; hash?: string }): string => hashOf(entry);

/** The latest entry. Every change adds one, so its number is also the version of the whole workspace. */
export async function chainHead(): Promise<{ number: number; hash: string }> {
  const [last] = await db().$queryRaw<
    { number: number; hash: string }[]
  >`SELECT number, hash FROM "AuditEntry" ORDER BY number DESC LIMIT 1`;
  return last ?? { number: 0, hash: FIRST_LINK };
}

/** Adds a link to the chain. Call it inside the change that it records. */
export async function audit(
  actor: Actor,
  { action, summary, indexId, reason, details = {} }: AuditEvent,
): Promise<void> {
  const last = await chainHead();
  const entry = {
    number: last.number + 1,
    at: new Date(),
    actorId: actor.id ?? null,
    actorName: actor.name,
    action,
    indexId: indexId ?? null,
    summary,
    reason: reason ?? null,
    details: toJson(details),
    previousHash: last.hash,
  };
  await db().auditEntry.create({ data: { ...entry, hash: hashOfEntry(entry) } });
}

export interface AuditTrail {
  /** Newest first. */
  entries: { number: number; at: string; actorName: string; summary: string; reason?: string }[];
  head: string;
  /** The first entry that does not follow from the one before. */
  brokenAt?: number;
}

export async function readAuditTrail({ actor }: { actor: Actor }): Promise<AuditTrail> {
  authorize(actor, 'read the audit trail');
  const all = await db().auditEntry.findMany({ orderBy: { number: 'asc' } });
  const broken = all.find(
    (entry, i) => entry.previousHash !== (all[i - 1]?.hash ?? FIRST_LINK) || entry.hash !== hashOfEntry(entry),
  );
  return {
    entries: all.toReversed().map(({ number, at, actorName, summary, reason }) => ({
      number,
      at: at.toISOString(),
      actorName,
      summary,
      reason: reason ?? undefined,
    })),
    head: all.at(-1)?.hash ?? FIRST_LINK,
    brokenAt: broken?.number,
  };
}
