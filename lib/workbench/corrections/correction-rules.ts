import { formatDay } from '../../wording/format';
import { SYSTEM } from '../access';
import { draftNotice } from '../announcements/store-draft';
import { audit } from '../audit';
import { db, fromJson } from '../db';
import { hashOf } from '../hash';
import { queueRun } from '../indices/request-run';
import { storeCalculated } from '../indices/store-stretch';
import { getIndex } from '../indices/stored-index';
import { frozenInputs, moveTo, ownIndexOf, type ProposalKindRules } from '../proposals/proposal';
import { ownPage } from '../proposals/own-page';
import { liveCorrection, tableOf, type Correction } from './correction';

export interface CorrectionContent {
  restate: boolean;
  fingerprint: string;
}

async function letRunOn(indexIds: readonly string[]): Promise<void> {
  for (const { indexId } of await db().run.findMany({ where: { indexId: { in: [...indexIds] }, status: 'waiting' } }))
    await queueRun(indexId);
}

export const correctionRules: ProposalKindRules = {
  decidedBy: 'committee',
  path: ownPage,

  async differences(proposal, submission) {
    // Two corrections can reach one overlay. The second must be worked out on the levels that the first leaves.
    const first = await db().proposal.findFirst({ where: { kind: 'correction', status: 'approved' } });
    if (first)
      return [{ subject: first.title, what: 'Another restatement', was: 'none', now: 'approved; announce that first' }];
    const live = await liveCorrection(proposal);
    if (live.fingerprint === fromJson<CorrectionContent>(submission.content).fingerprint) return [];
    const { sheet } = await frozenInputs<Correction>(submission);
    return [{ subject: 'The correction', what: 'The levels affected', was: sheet.summary, now: live.sheet.summary }];
  },

  async onApproved(proposal, submission) {
    const index = await ownIndexOf(proposal);
    const { restatements } = await frozenInputs<Correction>(submission);
    if (!fromJson<CorrectionContent>(submission.content).restate) {
      await moveTo('in_effect', SYSTEM, proposal);
      return letRunOn([index.id, ...restatements.map(({ indexId }) => indexId)]);
    }
    const summary = `The ${index.rulebook.committee.name} has decided to restate the levels below, because data that they were calculated from has been corrected.`;
    await draftNotice(
      index,
      'Correction',
      index.workingDay,
      { summary, tables: restatements.map(tableOf) },
      proposal.id,
    );
  },

  /** The new levels appear with their announcement, as a further revision. The old ones stay. */
  async onPublished(proposal, submission) {
    const { restatements, marketVersion } = await frozenInputs<Correction>(submission);
    for (const { indexId, name, from, calculated } of restatements) {
      await storeCalculated(await getIndex(indexId), calculated, marketVersion, { from });
      const details = { proposalId: proposal.id, marketVersion, levelsHash: hashOf(calculated.levels) };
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
