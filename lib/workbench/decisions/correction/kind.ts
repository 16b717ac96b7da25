import * as z from 'zod';
import { formatDay } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { audit } from '../../base/audit';
import { db } from '../../base/db';
import { hashOf } from '../../base/hash';
import { draftAnnouncement, type Draft } from '../../deciding/draft-announcement';
import { summaryAsVoted, waitingFor, type Kind, type Matter } from '../../deciding/kind';
import { storeCalculated } from '../../record/indices/calculated';
import { queueRuns } from '../../record/indices/runs';
import { findIndices, getIndex, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { frozenInputs, moveTo } from '../../record/proposals/proposal';
import { frozenSheet } from '../../record/proposals/stored-sheet';
import { text } from '../../record/shapes';
import { liveCorrection, restatedLevels } from './correction';
import { storedCorrection, type Restatement } from './stored-correction';

const correctionContent = z.object({ restate: z.boolean(), fingerprint: text });
export type CorrectionContent = z.output<typeof correctionContent>;

const draftOf = (index: StoredIndex, restatements: readonly Restatement[]): Draft => ({
  index,
  effectiveDay: index.workingDay,
  announced: { kind: 'correction', restatements: restatements.map(restatedLevels) },
});

/** The new levels appear with their announcement, as a further revision. The old ones stay. */
async function storeRestatements({ proposal, submission }: Matter): Promise<void> {
  const { restatements, marketVersion } = await frozenInputs(storedCorrection, submission);
  const corrected = await ownIndexOf(proposal);
  for (const restatement of restatements) {
    const { indexId, name, from, calculated } = restatement;
    const index = await getIndex(indexId);
    // The public cannot read a private index's announcement, so a public overlay on it gets its own.
    if (corrected.private && !index.private) await draftAnnouncement(draftOf(index, [restatement]));
    const revision = await storeCalculated(index, calculated, marketVersion, { from });
    const details = {
      proposalId: proposal.id,
      from,
      to: calculated.day,
      revision,
      marketVersion,
      edition: calculated.edition,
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
  await queueRuns({ status: 'waiting' });
}

export const correctionKind: Kind<CorrectionContent> = {
  name: 'correction',
  content: correctionContent,
  decidedBy: 'committee',
  staysOpen: true,
  draft: liveCorrection,

  async differences({ proposal, submission, content }) {
    // Two corrections can reach one overlay. The second must be worked out on the levels that the first leaves.
    const first = await db().proposal.findFirst({ where: { kind: proposal.kind, status: 'approved' } });
    if (first)
      return [{ subject: first.title, what: 'Another restatement', was: 'none', now: 'approved; announce that first' }];
    const live = await liveCorrection(proposal);
    if (live.fingerprint === content.fingerprint) return [];
    const was = (await frozenSheet(submission))?.summary ?? '';
    return [{ subject: 'The correction', what: 'The levels affected', was, now: live.sheet.summary }];
  },

  // A level built on a state that is known to be in doubt would only have to be restated too.
  holds: (pending, { index, family }) =>
    [family.rulebook, ...family.dependencies]
      .filter(({ id }) => pending.some(({ indexId }) => indexId === id))
      .map(({ name }) => waitingFor(`the decision on a correction to the ${name}`, index.workingDay)),

  async announces({ proposal, submission, content }) {
    if (!content.restate) return [];
    const index = await ownIndexOf(proposal);
    const { restatements } = await frozenInputs(storedCorrection, submission);
    const hidden = new Set((await findIndices({ private: true, id: { not: index.id } })).map(({ id }) => id));
    return [
      draftOf(
        index,
        restatements.filter(({ indexId }) => !hidden.has(indexId)),
      ),
    ];
  },
  async onApproved({ proposal, content }) {
    if (content.restate) return;
    await moveTo('in_effect', SYSTEM, proposal);
    await queueRuns({ status: 'waiting' });
  },
  onPublished: storeRestatements,

  task: { vote: 'Vote', prepare: 'Look at the correction', skipsDifferences: true },
  registers: {
    discretion: summaryAsVoted,
    disregarded: async (matter) => (matter.content.restate ? undefined : summaryAsVoted(matter)),
  },
};
