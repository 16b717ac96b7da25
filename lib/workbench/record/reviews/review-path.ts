import { reviewPath, type ReviewScreen } from '../../../wording/paths';
import { db, toDay } from '../../base/db';
import type { Proposal } from '../proposals/proposal';

/** Where a proposal that belongs to a review is found. */
export const pathOnReview =
  (screen: ReviewScreen) =>
  async ({ reviewId }: Proposal): Promise<string> => {
    const { indexId, scheduledDay } = await db().review.findUniqueOrThrow({
      where: { id: reviewId ?? '' },
      select: { indexId: true, scheduledDay: true },
    });
    return reviewPath(indexId, toDay(scheduledDay), screen);
  };
