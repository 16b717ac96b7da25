import type { AuditEntry } from '../generated/client';
import type { Actor } from './access';
import type { AuditAction } from './audit-actions';
import { now } from './clock';
import { db, toJson } from './db';
import { hashOf } from './hash';

export interface AuditEvent {
  action: AuditAction;
  /** A plain sentence with the actor left out: "Approved the September review". */
  summary: string;
  indexId?: string | null;
  reason?: string;
  details?: object;
}

/** An entry as it is hashed, and as an evidence pack holds it. */
export type Entry = Omit<AuditEntry, 'at' | 'details'> & { at: string; details: unknown };

export const FIRST_LINK = '0'.repeat(64);

export const hashOfEntry = ({ hash: _hash, ...entry }: Omit<Entry, 'hash'> & { hash?: string }): string =>
  hashOf(entry);

export const entryOf = (row: AuditEntry): Entry => ({ ...row, at: row.at.toISOString() });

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
    at: now().toISOString(),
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
