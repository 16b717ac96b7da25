import * as z from 'zod';
import { rulebookSchema } from '../../../engine/rulebook/schema';
import { formatDay } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { audit } from '../../base/audit';
import { db, toDate, toDay, toJson } from '../../base/db';
import { hashOf } from '../../base/hash';
import { DATED } from '../../deciding/dated-kind';
import type { Difference, Kind } from '../../deciding/kind';
import { tasksOf } from '../../deciding/tasks';
import { ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { maybeText, text } from '../../record/shapes';
import { annualReviewTasks } from './annual-review';
import { latestVersion } from './drafts';

const rulebookContent = z.object({
  rulebook: rulebookSchema,
  version: z.int(),
  effectiveFrom: text,
  /** The last day of the public consultation, if there is one. */
  consultUntil: maybeText,
});

export type RulebookContent = z.output<typeof rulebookContent>;

function rulebookDifferences(index: StoredIndex, { version }: RulebookContent): Difference[] {
  const now = latestVersion(index).version;
  return now === version - 1
    ? []
    : [{ subject: index.rulebook.name, what: 'Latest version', was: String(version - 1), now: String(now) }];
}

export const rulebookKind: Kind<RulebookContent> = {
  ...DATED,
  name: 'rulebook',
  content: rulebookContent,
  decidedBy: 'oversight',

  async differences(matter) {
    const { proposal, content } = matter;
    const rival = await db().proposal.findFirst({
      where: { indexId: proposal.indexId, kind: proposal.kind, status: 'approved' },
    });
    if (rival) return [{ subject: rival.title, what: 'Another change', was: 'none', now: 'approved' }];
    const own = rulebookDifferences(await ownIndexOf(proposal), content);
    return own.length > 0 ? own : DATED.differences(matter);
  },

  async obstacle({ proposal, content: { consultUntil } }) {
    if (!consultUntil) return undefined;
    const consultation = await db().publication.findFirst({
      where: { kind: 'consultation', announcement: { decisionId: proposal.id } },
      select: { closeDay: true },
    });
    if (!consultation) return 'The consultation must be published before this can be approved.';
    if (consultation.closeDay && toDay(consultation.closeDay) >= consultUntil)
      return 'The consultation was published after it had closed. Withdraw this, and propose it with a later one.';
    return (await ownIndexOf(proposal)).workingDay <= consultUntil
      ? `The public is consulted until ${formatDay(consultUntil)}. This can be approved after that.`
      : undefined;
  },

  /** A version exists only once it is announced, so nothing that reads versions can give one away. */
  async onPublished({ proposal, content: { rulebook, version, effectiveFrom } }) {
    const { id: indexId, name } = rulebook;
    const hash = hashOf(rulebook);
    await db().rulebookVersion.create({
      data: { indexId, version, effectiveFrom: toDate(effectiveFrom), content: toJson(rulebook), hash },
    });
    await audit(SYSTEM, {
      action: 'rulebook.version',
      indexId,
      summary: `Stored version ${version} of the rules of the ${name}, effective ${formatDay(effectiveFrom)}`,
      details: { proposalId: proposal.id, version, effectiveFrom, rulebookHash: hash },
    });
  },

  task: { vote: 'Decide', obstructed: 'Consult the public' },
  agenda: async (home) => ({
    tasks: [...(await annualReviewTasks(home.actor, home.indices)), ...(await tasksOf(rulebookKind, home))],
  }),
};
