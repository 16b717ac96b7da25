import { addDays, later } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { audit } from '../../base/audit';
import { db } from '../../base/db';
import { conflict } from '../../base/errors';
import { hashOf } from '../../base/hash';
import { draftAnnouncement, type Draft } from '../../deciding/draft-announcement';
import type { Matter } from '../../deciding/kind';
import { moveAnnounced } from '../../deciding/move-decision';
import { storeCalculated } from '../../record/indices/calculated';
import { followMarket } from '../../record/indices/runs';
import { getIndex, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { frozenInputs, moveTo, type Proposal } from '../../record/proposals/proposal';
import { liveCorrection, restatedLevels } from './correction';
import { storedCorrection, type Restatement } from './stored-correction';

export const correctionDraft = (index: StoredIndex, restatements: readonly Restatement[]): Draft => ({
  index,
  effectiveDay: index.workingDay,
  announced: { kind: 'correction', restatements: restatements.map(restatedLevels) },
});

async function storeRestatement(
  proposal: Proposal,
  index: StoredIndex,
  restatement: Restatement,
  marketVersion: number,
): Promise<void> {
  const { indexId, name, backTest, calculated, changes, moves } = restatement;
  for (const move of moves) await moveAnnounced(index, move, `As restated by “${proposal.title}”.`);
  const lost = [...new Set(changes.filter((each) => !each.new).map(({ day }) => day))].sort();
  let { from } = restatement;
  for (const part of backTest ? [backTest, calculated] : [calculated]) {
    const withdrawn = lost.filter((day) => day >= from && (part === calculated || day <= part.day));
    const revision = await storeCalculated(index, part, marketVersion, { from, withdrawn });
    const { day: to, edition, levels } = part;
    await audit(SYSTEM, {
      action: 'levels.restate',
      indexId,
      summary: `Restated the ${name} up to ${formatDay(later(to, withdrawn.at(-1) ?? to))}`,
      details: {
        proposalId: proposal.id,
        from,
        to,
        revision,
        marketVersion,
        edition,
        withdrawn,
        levelsHash: hashOf(levels),
      },
    });
    from = addDays(to, 1);
  }
}

/** Inside a change: the new levels appear as a further revision. The old ones stay on record. */
export async function storeRestatements({ proposal, submission }: Matter): Promise<void> {
  const { restatements, marketVersion, fingerprint } = await frozenInputs(storedCorrection, submission);
  const corrected = await ownIndexOf(proposal);
  if ((await liveCorrection(proposal)).fingerprint !== fingerprint)
    throw conflict(
      'The data has changed since this correction was approved, so it cannot be published. Home shows what takes its place.',
    );
  for (const restatement of restatements) {
    const index = await getIndex(restatement.indexId);
    // The public cannot read a private index's announcement, so a public overlay on it gets its own.
    if (corrected.private && !index.private) await draftAnnouncement(correctionDraft(index, [restatement]));
    await storeRestatement(proposal, index, restatement, marketVersion);
  }
  await moveTo('in_effect', SYSTEM, proposal);
  // Each is checked again from the version that its levels now rest on.
  await db().run.updateMany({
    where: { indexId: { in: restatements.map(({ indexId }) => indexId) }, checkedVersion: { gt: marketVersion } },
    data: { checkedVersion: marketVersion },
  });
  await followMarket();
}
