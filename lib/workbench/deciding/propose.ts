import type { Day } from '../../engine/day';
import type { Announced } from '../../wording/announcements/facts';
import type { Sheet } from '../../wording/sheet';
import type { Person } from '../base/access';
import { db, toDate, toJson } from '../base/db';
import { conflict } from '../base/errors';
import { hashOf } from '../base/hash';
import type { StoredIndex } from '../record/indices/stored-index';
import type { Kind } from './kind';
import { submitProposal } from './submit-proposal';

/** A decision that is entered in one form, worked out but not yet submitted. */
export interface Prepared<Content = unknown> {
  kind: Kind<Content>;
  index?: StoredIndex;
  title: string;
  /** The first day whose level it bears on. */
  day: Day;
  content: Content;
  sheet: Sheet;
  /** What its announcement will say. */
  announced?: Announced;
}

/** What a preview shows, and the fingerprint that its form sends back. */
export interface Preview {
  title: string;
  sheet: Sheet;
  fingerprint: string;
}

export const previewOf = ({ title, sheet, content }: Prepared): Preview => ({
  title,
  sheet,
  fingerprint: hashOf([content, sheet]),
});

/** Inside a change: submits what was prepared, provided that it is what its author previewed. Returns the proposal's id. */
export async function propose<Content>(
  actor: Person,
  prepared: Prepared<Content>,
  { fingerprint, note }: { fingerprint?: string; note?: string },
): Promise<string> {
  const { kind, index, title, day, content, sheet, announced } = prepared;
  if (fingerprint !== undefined && fingerprint !== previewOf(prepared).fingerprint)
    throw conflict('The data has changed since this preview. Preview it again.');
  const twins = {
    kind: kind.name,
    indexId: index?.id ?? null,
    status: 'submitted',
    submissions: { some: { content: { equals: toJson(content) } } },
  } as const;
  if (await db().proposal.count({ where: twins }))
    throw conflict('The same is submitted already, and waits for approval.');
  const proposal = await db().proposal.create({
    data: { kind: kind.name, indexId: index?.id, title, day: toDate(day) },
  });
  await submitProposal({ kind, actor, index, proposal, content, inputs: { sheet, announced }, note });
  return proposal.id;
}
