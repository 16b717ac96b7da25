import type { Day } from '../../../engine/day';
import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { formatMonth } from '../../../wording/format';
import type { ShownStatus } from '../../../wording/labels';
import type { Actor } from '../../base/access';
import { shownStatusOf } from '../../decisions/review/review-status';
import { needsVerdicts } from '../../record/reviews/review-theme';
import { findSubject, type ReviewRef, type ReviewSubject } from '../../record/reviews/stored-review';

/** What heads each of a review's screens and papers. */
export interface ReviewHeading extends ReviewRef {
  title: string;
  rulebook: BasketRulebook;
  status: ShownStatus;
  /** In a preview, the day of the latest data. */
  selectionDay: Day;
  rebalanceDay: Day;
  hasTheme: boolean;
}

export async function headingOf({ index, context, review }: ReviewSubject): Promise<ReviewHeading> {
  const { scheduledDay, selectionDay } = context;
  return {
    indexId: index.id,
    scheduledDay,
    title: review?.proposal.title ?? `${index.rulebook.name}: ${formatMonth(scheduledDay)} review`,
    rulebook: index.rulebook,
    status: await shownStatusOf(review),
    selectionDay,
    rebalanceDay: (review ?? context).rebalanceDay,
    hasTheme: needsVerdicts(index.rulebook, context.scheduledDay),
  };
}

export const viewReview = async ({ actor, ...ref }: ReviewRef & { actor: Actor }): Promise<ReviewHeading> =>
  headingOf(await findSubject(actor, ref));
