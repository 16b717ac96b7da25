import * as z from 'zod';
import { formatDay } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { audit } from '../../base/audit';
import { db, fromJson } from '../../base/db';
import { hashOf } from '../../base/hash';
import { draftAnnouncement } from '../../deciding/draft-announcement';
import { ownPage } from '../../deciding/own-page';
import { storeCalculated } from '../../record/indices/calculated';
import { queueRun } from '../../record/indices/runs';
import { findIndices, getIndex, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { frozenInputs, moveTo, type ProposalKindRules } from '../../record/proposals/proposal';
import { text } from '../../record/shapes';
import { liveCorrection, restatedLevels } from './correction';
import { storedCorrection, type Restatement } from './stored-correction';

const correctionContent = z.object({ restate: z.boolean(), fingerprint: text });
export type CorrectionContent = z.output<typeof correctionContent>;

async function letRunOn(indexIds: readonly string[]): Promise<void> {
  for (const { indexId } of await db().run.findMany({ where: { indexId: { in: [...indexIds] }, status: 'waiting' } }))
    await queueRun(indexId);
}

const announce = (index: StoredIndex, restatements: readonly Restatement[], decisionId?: string): Promise<string> =>
  draftAnnouncement({
    index,
    decisionId,
    effectiveDay: index.workingDay,
    announced: { kind: 'correction', restatements: restatements.map(restatedLevels) },
  });

export const correctionRules: ProposalKindRules = {
  decidedBy: 'committee',
  path: ownPage,

  async differences(proposal, submission) {
    // Two corrections can reach one overlay. The second must be worked out on the levels that the first leaves.
    const first = await db().proposal.findFirst({ where: { kind: 'correction', status: 'approved' } });
    if (first)
      return [{ subject: first.title, what: 'Another restatement', was: 'none', now: 'approved; announce that first' }];
    const live = await liveCorrection(proposal);
    if (live.fingerprint === fromJson(correctionContent, submission.content).fingerprint) return [];
    const { sheet } = await frozenInputs(storedCorrection, submission);
    return [{ subject: 'The correction', what: 'The levels affected', was: sheet.summary, now: live.sheet.summary }];
  },

  async onApproved(proposal, submission) {
    const index = await ownIndexOf(proposal);
    const { restatements } = await frozenInputs(storedCorrection, submission);
    if (!fromJson(correctionContent, submission.content).restate) {
      await moveTo('in_effect', SYSTEM, proposal);
      return letRunOn([index.id, ...restatements.map(({ indexId }) => indexId)]);
    }
    const hidden = new Set((await findIndices({ private: true, id: { not: index.id } })).map(({ id }) => id));
    await announce(
      index,
      restatements.filter(({ indexId }) => !hidden.has(indexId)),
      proposal.id,
    );
  },

  /** The new levels appear with their announcement, as a further revision. The old ones stay. */
  async onPublished(proposal, submission) {
    const { restatements, marketVersion } = await frozenInputs(storedCorrection, submission);
    const corrected = await ownIndexOf(proposal);
    for (const restatement of restatements) {
      const { indexId, name, from, calculated } = restatement;
      const index = await getIndex(indexId);
      // The public cannot read a private index's announcement, so a public overlay on it gets its own.
      if (corrected.private && !index.private) await announce(index, [restatement]);
      const revision = await storeCalculated(index, calculated, marketVersion, { from });
      const details = {
        proposalId: proposal.id,
        from,
        to: calculated.day,
        revision,
        marketVersion,
        levelsHash: hashOf(calculated.levels),
      };
      await audit(SYSTEM, {
        action: 'levels.restate',
        indexId,
        summary: `Restated the ${name} up to ${formatDay(calculated.day)}`,
        details,
      });
    }
    await moveTo('in_effect', SYSTEM, proposal);
    await letRunOn(restatements.map(({ indexId }) => indexId));
  },
};
