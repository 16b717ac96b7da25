import { basketOf } from '../../../engine/basket/basket';
import { assumptions } from '../../../engine/calculate';
import { addMonths, type Day } from '../../../engine/day';
import { isBasket } from '../../../engine/rulebook/kind';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { resetsBetween, type ReviewDates } from '../../../engine/schedule';
import type { ShownStatus } from '../../../wording/labels';
import type { SheetTable } from '../../../wording/sheet';
import { authorize, may, type Actor } from '../../base/access';
import { cachedView, permissionsOf } from '../../base/cache';
import { today } from '../../base/clock';
import { db, fromJson } from '../../base/db';
import { stampOf } from '../../base/edits';
import { isExpected } from '../../base/errors';
import { describeListing, listingValues } from '../../decisions/listing/kind';
import { shownStatusOf } from '../../decisions/review/review-status';
import { standingLevels } from '../../record/indices/levels';
import { limitStanding } from '../../record/indices/limit-standing';
import { shownRun } from '../../record/indices/shown-run';
import { storedOverlayDay, type OverlayDay } from '../../record/indices/stored-days';
import { familyOf, findIndices, getIndex, type Identifier, type RunProgress } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { comingReviews, reviewsOf } from '../../record/reviews/stored-review';
import { factsOf, summaryOf, type IndexFacts, type IndexSummary } from './index-facts';

export interface IndexView extends IndexFacts {
  run: RunProgress;
  workingDay: Day;
  private: boolean;
  identifiers: Identifier[];
  /** For the form that changes those two. */
  listing: { values: Record<string, string | undefined>; stamp: string };
  seesMarket: boolean;
  mayList: boolean;
  mayExport: boolean;
  mayRun: boolean;
  mayPropose: boolean;
  /** Those between reviews, newest first. */
  decisions: { id: string; title: string; status: ShownStatus }[];
  /** Newest first. None for someone who may not see what is not yet public. */
  reviews?: (ReviewDates & { status: ShownStatus })[];
  comingReviews: ReviewDates[];
  comingResets: Day[];
  /** An overlay's workings, day by day. */
  workings: OverlayDay[];
  builtOn: Pick<Rulebook, 'id' | 'name'>[];
  warnings: string[];
  /** How near the weights of the last close are to the limits. */
  limits?: SheetTable;
}

interface IndexRequest {
  actor: Actor;
  indexId: string;
  variant?: string;
}

export const viewIndex = ({ actor, indexId, variant }: IndexRequest): Promise<IndexView> =>
  cachedView('indices', [permissionsOf(actor), indexId, variant], () => indexView({ actor, indexId, variant }));

/** Data that has been withdrawn since must not take the page with it. */
function standingIfKnown(...given: Parameters<typeof limitStanding>): SheetTable | undefined {
  try {
    return limitStanding(...given);
  } catch (error) {
    if (isExpected(error)) return undefined;
    throw error;
  }
}

async function indexView({ actor, indexId, variant }: IndexRequest): Promise<IndexView> {
  authorize(actor, 'see indices');
  const index = await getIndex(indexId);
  const { rulebook, workingDay } = index;
  const run = shownRun(index, await today());
  const { market } = await loadMarket();
  const family = await familyOf(index);
  const calendar = market.calendars.get(rulebook.calendar);

  const reviews = [];
  for (const review of (await reviewsOf(index)).toReversed()) {
    const { scheduledDay, context, rebalanceDay } = review;
    reviews.push({
      scheduledDay,
      selectionDay: context.selectionDay,
      rebalanceDay,
      status: await shownStatusOf(review),
    });
  }
  const levels = isBasket(rulebook)
    ? []
    : await db().level.findMany({
        where: await standingLevels(indexId),
        select: { day: true, reasons: true },
        distinct: 'day',
        orderBy: [{ day: 'asc' }, { revision: 'desc' }],
      });
  const inside = may(actor, 'see what is not yet public', index);
  const decisions = await db().proposal.findMany({
    where: { indexId, reviewId: null, kind: { not: 'announcement' } },
    orderBy: { createdAt: 'desc' },
  });
  const facts = await factsOf(index, variant);
  return {
    ...facts,
    limits:
      isBasket(rulebook) && index.lastDay
        ? standingIfKnown(basketOf(rulebook, market), index.lastDay, facts.components)
        : undefined,
    // What an index waits for can be price-sensitive.
    run: inside ? run : { ...run, message: undefined, flags: [] },
    workingDay,
    private: index.private,
    identifiers: index.identifiers,
    listing: { values: listingValues(index), stamp: stampOf(describeListing(index)) },
    seesMarket: may(actor, 'see market data'),
    mayExport: may(actor, 'export evidence'),
    mayList: may(actor, 'propose', index),
    mayRun: may(actor, 'start a calculation') && run.status !== 'ended',
    mayPropose: may(actor, 'propose', index) && run.status !== 'ended',
    reviews: inside ? reviews : undefined,
    decisions: inside ? decisions.map(({ id, title, status }) => ({ id, title, status })) : [],
    comingReviews: comingReviews(index, market),
    comingResets:
      rulebook.kind === 'long-short' ? resetsBetween(rulebook, calendar, workingDay, addMonths(workingDay, 4)) : [],
    workings: levels.map(({ reasons }) => fromJson(storedOverlayDay, reasons)),
    builtOn: family.dependencies.map(({ id, name }) => ({ id, name })),
    warnings: assumptions(family, market, workingDay),
  };
}

export async function listIndices({ actor }: { actor: Actor }): Promise<(IndexSummary & { run: RunProgress })[]> {
  authorize(actor, 'see indices');
  const now = await today();
  return Promise.all(
    (await findIndices()).map(async (index) => ({
      ...(await summaryOf(index)),
      run: { ...shownRun(index, now), message: undefined, flags: [] },
    })),
  );
}
