import { parseDocument } from 'yaml';
import { authorize, type Person } from '../../base/access';
import { db } from '../../base/db';
import { notFound } from '../../base/errors';

// A draft is its author's alone, and no part of the record.

export interface SavedDraft {
  id: string;
  name: string;
  indexId?: string;
  at: string;
}

function nameIn(yaml: string): string {
  const name = parseDocument(yaml, { schema: 'failsafe' }).get('name');
  return typeof name === 'string' && name ? name : 'A draft with no name';
}

/** The caller has checked that its author may draft these rules. */
export async function saveDraft(
  actor: Person,
  id: string,
  draft: { yaml: string; indexId?: string; basedOn?: number },
): Promise<void> {
  const data = { ...draft, at: new Date() };
  await db().draft.createMany({ data: { ...data, id, authorId: actor.id }, skipDuplicates: true });
  const { count } = await db().draft.updateMany({
    where: { id, authorId: actor.id, indexId: draft.indexId ?? null },
    data,
  });
  if (count === 0) throw notFound('There is no such draft.');
}

/** Newest first: all of a person's, or those for one index. */
export async function listDrafts({ actor, indexId }: { actor: Person; indexId?: string }): Promise<SavedDraft[]> {
  authorize(actor, 'see indices');
  const rows = await db().draft.findMany({ where: { authorId: actor.id, indexId }, orderBy: { at: 'desc' } });
  return rows.map((row) => ({
    id: row.id,
    name: nameIn(row.yaml),
    indexId: row.indexId ?? undefined,
    at: row.at.toISOString(),
  }));
}

export async function discardDraft({ actor, draftId }: { actor: Person; draftId: string }): Promise<void> {
  authorize(actor, 'propose');
  await db().draft.deleteMany({ where: { id: draftId, authorId: actor.id } });
}

/** Once rules are proposed, the proposal has them. */
export async function closeDrafts(actor: { id?: string }, yaml: string): Promise<void> {
  await db().draft.deleteMany({ where: { authorId: actor.id ?? '', yaml } });
}
