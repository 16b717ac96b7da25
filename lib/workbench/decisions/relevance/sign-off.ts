import { listed, plural, sentence } from '../../../wording/format';
import type { Person } from '../../base/access';
import { now } from '../../base/clock';
import { change, db } from '../../base/db';
import { conflict } from '../../base/errors';
import { differencesOf } from '../../deciding/kind';
import { submitProposal } from '../../deciding/submit-proposal';
import { THEME_VERDICTS } from '../../record/market/decided-rows';
import type { Proposal } from '../../record/proposals/proposal';
import { needsVerdicts } from '../../record/reviews/review-theme';
import { findOpenReview, type ReviewRef, type ReviewSubject } from '../../record/reviews/stored-review';
import { relevanceKind } from './kind';
import { queueOf, restsOnStanding } from './queue';
import type { Queue } from './stored-queue';
import { verdictsOf, type RelevanceContent } from './verdicts';

export const findSignOff = async (reviewId: string): Promise<Proposal | undefined> =>
  (await db().proposal.findUnique({ where: { reviewId_kind: { reviewId, kind: relevanceKind.name } } })) ?? undefined;

function unassessed({ entries }: Queue): string | undefined {
  const names = entries.filter(({ open }) => open).map(({ name }) => name);
  if (names.length === 0) return undefined;
  const some = names.length > 3 ? [...names.slice(0, 3), `${names.length - 3} more`] : names;
  return `${plural(names.length, 'company that could enter the index is', 'companies that could enter the index are')} not assessed: ${sentence(listed(some))}`;
}

/** Whether a review that has no sign-off needs none. The market is read only where a theme has signed-off verdicts. */
export async function needsNoSignOff(subject: ReviewSubject): Promise<boolean> {
  const some = await db().marketRow.findFirst({ where: { table: THEME_VERDICTS }, select: { key: true } });
  return !!some && restsOnStanding(await queueOf(subject));
}

/** What about theme relevance keeps a review from being submitted, if anything does. */
export async function relevanceObstacle(subject: Required<ReviewSubject>): Promise<string | undefined> {
  const { index, review } = subject;
  if (!needsVerdicts(index.rulebook, review.scheduledDay)) return undefined;
  const queue = await queueOf(subject);
  const open = unassessed(queue);
  if (open || restsOnStanding(queue)) return open;
  const signOff = await findSignOff(review.id);
  const signed = signOff?.status === 'approved' && (await differencesOf(relevanceKind, signOff)).length === 0;
  return signed ? undefined : 'The relevance verdicts are not signed off yet.';
}

/** Puts a review's verdicts before a second person. */
export function requestSignOff({ actor, ...ref }: ReviewRef & { actor: Person }): Promise<string> {
  return change(async () => {
    const subject = await findOpenReview(actor, 'assess relevance', ref);
    const { index, review, context } = subject;
    const queue = await queueOf(subject);
    const open = unassessed(queue);
    if (open) throw conflict(open);

    const data = {
      kind: relevanceKind.name,
      indexId: index.id,
      reviewId: review.id,
      matterId: review.proposal.matterId,
      createdAt: now(),
      title: `${review.proposal.title}, theme relevance`,
    } as const;
    const proposal = (await findSignOff(review.id)) ?? (await db().proposal.create({ data }));
    const verdicts = await verdictsOf(review.id);
    const content: RelevanceContent = { selectionDay: context.selectionDay, verdicts };
    return submitProposal({
      kind: relevanceKind,
      actor,
      index,
      proposal,
      content,
      inputs: queue,
      coAuthorIds: verdicts.map(({ authorId }) => authorId),
    });
  });
}
