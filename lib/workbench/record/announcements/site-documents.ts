import * as z from 'zod';
import { compareText } from '../../../engine/collections';
import { folded } from '../../../wording/format';
import { db, fromJson } from '../../base/db';
import { maybeText, text } from '../shapes';

export const DOCUMENT = 'document';

/** Puts a file on the public site or, with `takesDown`, takes that proposal's file off it. */
export const documentContent = z.object({ title: text, sha256: text, takesDown: maybeText });
export type DocumentContent = z.output<typeof documentContent>;

export interface SiteDocument {
  /** Of the proposal that approved it. */
  id: string;
  title: string;
  sha256: string;
  /** None on one for the whole site. */
  indexId?: string;
  approvedAt: string;
  /** A later one has the same title. */
  isReplaced: boolean;
}

/** Those that are approved and not taken down, newest first. */
export async function siteDocuments(): Promise<SiteDocument[]> {
  const rows = await db().submission.findMany({
    where: { proposal: { kind: DOCUMENT, status: 'in_effect' } },
    select: {
      content: true,
      proposal: { select: { id: true, indexId: true } },
      votes: { where: { choice: 'approve' }, select: { at: true } },
    },
  });
  const all = rows
    .flatMap(({ content, proposal: { id, indexId }, votes }) =>
      votes.slice(0, 1).map(({ at }) => ({
        ...fromJson(documentContent, content),
        id,
        indexId: indexId ?? undefined,
        approvedAt: at.toISOString(),
      })),
    )
    .sort((a, b) => compareText(b.approvedAt, a.approvedAt));
  const standing = all.filter(({ id, takesDown }) => !takesDown && !all.some((other) => other.takesDown === id));
  return standing.map((each, i) => ({
    ...each,
    isReplaced: standing
      .slice(0, i)
      .some(({ title, indexId }) => indexId === each.indexId && folded(title) === folded(each.title)),
  }));
}
