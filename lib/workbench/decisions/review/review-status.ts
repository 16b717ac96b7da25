import type { ShownStatus } from '../../../wording/labels';
import { differencesOf } from '../../deciding/kind';
import { isClosed } from '../../record/proposals/status';
import type { StoredReview } from '../../record/reviews/stored-review';
import { reviewKind } from './kind';

/** A review's status as people see it. */
export async function shownStatusOf(review: StoredReview | undefined): Promise<ShownStatus> {
  if (!review) return 'preview';
  if (review.overdue && !isClosed(review.state)) return review.lapsed ? 'lapsed' : 'overdue';
  if (review.state !== 'submitted') return review.state;
  const differences = await differencesOf(reviewKind, review.proposal);
  return differences.length > 0 ? 'outdated' : 'submitted';
}
