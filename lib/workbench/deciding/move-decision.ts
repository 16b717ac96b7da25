import { formatDay } from '../../wording/format';
import { SYSTEM } from '../base/access';
import { audit } from '../base/audit';
import { db, toDate, toDay } from '../base/db';
import { standingPublicationsOf } from '../record/announcements/stored-announcement';
import type { Move } from '../record/indices/decisions';
import type { StoredIndex } from '../record/indices/stored-index';
import { loadCalendars } from '../record/market/load-market';
import { getProposal, latestSubmission } from '../record/proposals/proposal';
import { isAnnounced } from '../record/proposals/status';
import { closeAnnouncementsOf } from './close';
import { draftAnnouncement } from './draft-announcement';
import { matterOf, type KindOf } from './kind';
import { draftAnnouncementsOf } from './record-vote';

async function recordMove({ id: indexId }: StoredIndex, { proposalId, from, to }: Move, reason: string) {
  const proposal = await db().proposal.update({
    where: { id: proposalId },
    data: { day: toDate(to) },
    include: { review: true },
  });
  await audit(SYSTEM, {
    action: 'proposal.move',
    indexId,
    summary: `Moved “${proposal.title}” from ${formatDay(from)} to ${formatDay(to)}`,
    reason,
    details: { proposalId, from, to },
  });
  await closeAnnouncementsOf(proposal, `Its day has moved to ${formatDay(to)}.`, ({ kind }) => kind !== 'action');
  return proposal;
}

/** Inside a change: gives a decision that the public knows of another day, and drafts the notice of that. */
export async function moveAnnounced(index: StoredIndex, move: Move, reason: string): Promise<void> {
  const { review, ...decision } = await recordMove(index, move, reason);
  const { proposalId: _id, ...figures } = move;
  const outdated = (await standingPublicationsOf(decision)).filter(({ facts }) => facts.kind !== 'action');
  const calendar = (await loadCalendars()).get(index.rulebook.calendar);
  await draftAnnouncement({
    index,
    decision,
    overtakes: outdated.map(({ slug }) => slug),
    effectiveDay: move.what === 'end' ? move.to : calendar.shift(move.to, 1),
    announced: { kind: 'move', ...figures, scheduledDay: review ? toDay(review.scheduledDay) : undefined },
  });
}

/** The same for any decision. One that is not yet announced has its announcement drafted again, with the new day. */
export async function moveDecision(kindOf: KindOf, index: StoredIndex, move: Move, reason: string): Promise<void> {
  const submission = await latestSubmission(move.proposalId);
  if (!submission || isAnnounced((await getProposal(move.proposalId)).status))
    return moveAnnounced(index, move, reason);
  const proposal = await recordMove(index, move, reason);
  const kind = kindOf(proposal);
  await draftAnnouncementsOf(kind, matterOf(kind, proposal, submission));
}
