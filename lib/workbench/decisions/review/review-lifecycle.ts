import { basketOf } from '../../../engine/basket/basket';
import { themeOf } from '../../../engine/rulebook/family';
import { isBasket } from '../../../engine/rulebook/kind';
import { onlyReweights } from '../../../engine/schedule';
import { trySelect } from '../../../engine/selection/select';
import type { ReviewContext } from '../../../engine/selection/types';
import { formatDay, formatMonth } from '../../../wording/format';
import { reviewPath } from '../../../wording/paths';
import { db, toDate, toJson } from '../../base/db';
import { notifyAnalysts } from '../../base/mail';
import { versionOn, type StoredIndex } from '../../record/indices/stored-index';
import { liveMarketOf } from '../../record/market/live-market';
import { loadMarket } from '../../record/market/load-market';
import { openDraft } from '../../record/proposals/proposal';
import type { OpenedContext } from '../../record/reviews/stored-review';
import { themeInForce } from '../../record/themes/stored-themes';

/**
 * The last working day on which it can be approved: its rebalance day. Where that is the selection day itself, as for
 * a committee's list, it is the day after, since the review opens only once the selection day has its level.
 */
async function deadlineOf(index: StoredIndex, context: ReviewContext): Promise<string> {
  const { rulebook } = index;
  const market = await liveMarketOf(index);
  const outcome = isBasket(rulebook) ? trySelect(basketOf(rulebook, market), context) : undefined;
  const { rebalanceDay } = outcome && 'plan' in outcome ? outcome.plan : context;
  return rebalanceDay > context.selectionDay
    ? rebalanceDay
    : market.calendars.get(rulebook.calendar).shift(context.selectionDay, 1);
}

/** Inside a change: the one that publishes the selection day's level, or a later one that finds the review owed. */
export async function openReview(index: StoredIndex, context: ReviewContext): Promise<void> {
  const { id: indexId, rulebook } = index;
  const { scheduledDay } = context;
  // New rules with a shorter lead can reach a review that the old ones have opened.
  if (await db().review.count({ where: { indexId, scheduledDay: toDate(scheduledDay) } })) return;
  const opened: OpenedContext = { ...context, deadline: await deadlineOf(index, context) };
  const themeId = themeOf(versionOn(index, context.selectionDay).rulebook);
  const theme = themeId ? await themeInForce(await loadMarket(), themeId) : undefined;
  const review = await db().review.create({
    data: { indexId, scheduledDay: toDate(scheduledDay), context: toJson(opened), themeVersion: theme?.version },
  });
  const title = `${rulebook.name}: ${rulebook.kind === 'basket' ? `${formatMonth(scheduledDay)} review${onlyReweights(rulebook, scheduledDay) ? ' of the weights' : ''}` : `list of ${formatDay(scheduledDay)}`}`;
  await openDraft({ kind: 'review', indexId, reviewId: review.id, matterId: review.id, title });

  await notifyAnalysts(`Open for preparation: ${title}`, reviewPath(indexId, scheduledDay, 'pool'));
}
