import { later } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { authorize, type Person } from '../../base/access';
import { change } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { retractionOf } from '../../deciding/close';
import { decidersOf, latestMatter, type KindOf } from '../../deciding/kind';
import { propose } from '../../deciding/propose';
import { revocationRefusal } from '../../deciding/revocable';
import { getAnnouncement, unpublishedOf } from '../../record/announcements/stored-announcement';
import { indexOf } from '../../record/indices/stored-index';
import { openRevocationOf } from '../../record/proposals/matter';
import { getProposal } from '../../record/proposals/proposal';
import { isAnnounced } from '../../record/proposals/status';
import { unschedule } from '../announcement/schedule-announcement';
import { revocationKindFor } from './kind';

export interface RevocationRequest {
  actor: Person;
  proposalId: string;
  reason: string;
}

/** Asks those who approved a decision to take it back. Returns the id of that proposal. */
export function askToRevoke(kindOf: KindOf, { actor, proposalId, reason }: RevocationRequest): Promise<string> {
  return change(async () => {
    const decision = await getProposal(proposalId);
    const index = await indexOf(decision);
    authorize(actor, 'propose', index);
    const own = kindOf(decision);
    const matter = await latestMatter(own, decision);
    const refusal = matter && (await revocationRefusal(own, matter));
    if (!matter || refusal || !index || 'instead' in own.revocation)
      throw conflict(refusal ?? 'Only an approved decision can be revoked.');
    if (await openRevocationOf(decision)) throw conflict('Its revocation is proposed already. Load the page again.');
    if (!reason.trim()) throw invalid('Give the reason for revoking it.');

    const day = later(await own.revocation.dayOf(decision), index.workingDay);
    const isPublic = (await retractionOf(decision)).length > 0;
    const sheet = {
      summary: `“${decision.title}” is to be revoked. ${await own.revocation.effect(matter)}`,
      warnings: [
        ...(isPublic ? ['The public has been told of it, so this is announced too, and holds only once it is.'] : []),
        isAnnounced(decision.status)
          ? `The level of ${formatDay(day)} waits until this is settled.`
          : 'Its announcement cannot be published until this is settled.',
      ],
      tables: [],
    };
    if (!isAnnounced(decision.status))
      for (const { slug } of await unpublishedOf(decision))
        await unschedule(actor, await getAnnouncement(slug), 'Its revocation is proposed.');
    return propose(
      actor,
      {
        kind: revocationKindFor(kindOf),
        index,
        title: `Revocation | ${decision.title}`,
        day,
        content: { decisionId: decision.id, hash: matter.submission.hash },
        sheet,
        deciders: decidersOf(own, matter.submission),
        revokes: decision,
      },
      { note: reason },
    );
  });
}
