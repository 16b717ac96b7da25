import type { Day } from '../../../engine/day';
import { companyChoices, type Choice } from '../../../wording/choices';
import { may, type Person } from '../../base/access';
import { standingOf, type ProposalStanding } from '../../deciding/standing';
import { stampsOf } from '../../decisions/relevance/assess';
import { reviewDesk } from '../../decisions/relevance/desks';
import { relevanceKind } from '../../decisions/relevance/kind';
import { queueAt, restsOnStanding } from '../../decisions/relevance/queue';
import { findSignOff } from '../../decisions/relevance/sign-off';
import { storedQueue, type Queue } from '../../decisions/relevance/stored-queue';
import { loadMarket } from '../../record/market/load-market';
import { frozenInputs, latestSubmission } from '../../record/proposals/proposal';
import { isBinding } from '../../record/proposals/status';
import { findSubject, isUndecided, type ReviewRef } from '../../record/reviews/stored-review';

export interface RelevanceView extends Queue {
  selectionDay: Day;
  mayAssess: boolean;
  signOff?: ProposalStanding;
  /** The theme's standing verdicts answer for every company. */
  needsNoSignOff: boolean;
  /** For each company's form. */
  stamps: Record<string, string>;
  /** Companies that are not in the queue, for an analyst who knows better than the scorer. */
  others: Choice[];
}

export async function viewRelevance({
  actor,
  alsoId,
  ...ref
}: ReviewRef & { actor: Person; alsoId?: string }): Promise<RelevanceView> {
  const subject = await findSubject(actor, ref);
  const { index, review, context } = subject;
  const signOff = review && (await findSignOff(review.id));
  const signed = review && signOff && isBinding(review.state) ? await latestSubmission(signOff.id) : undefined;
  const queue = signed
    ? await frozenInputs(storedQueue, signed)
    : await queueAt(await reviewDesk(subject), { also: alsoId ? [alsoId] : [], withNeighbours: true });
  const mayAssess = isUndecided(review) && may(actor, 'assess relevance');
  const queued = new Set(queue.entries.map(({ id }) => id));
  const companies = mayAssess ? companyChoices((await loadMarket()).market) : [];
  return {
    ...queue,
    selectionDay: context.selectionDay,
    mayAssess,
    stamps: mayAssess ? stampsOf(queue) : {},
    needsNoSignOff: !signOff && restsOnStanding(queue),
    signOff: signOff && (await standingOf(relevanceKind, actor, index, signOff)),
    others: companies.filter(({ id }) => !queued.has(id)),
  };
}
