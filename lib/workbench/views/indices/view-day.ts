import type { Position } from '../../../engine/basket/valuation';
import { addDays, type Day } from '../../../engine/day';
import { dec, fixed } from '../../../engine/decimal';
import { variantOrFirst, type LevelKind } from '../../../engine/rulebook/family';
import { isBasket, type Rulebook } from '../../../engine/rulebook/schema';
import { store, type Stored } from '../../../engine/stored';
import { authorize, may, type Actor } from '../../base/access';
import { db, fromJson, toDate, toDay } from '../../base/db';
import { notFound } from '../../base/errors';
import type { DayFlag } from '../../record/indices/day-flag';
import { replayDay, type MadeWith } from '../../record/indices/replay';
import { flagsFingerprint } from '../../record/indices/runs';
import { storedOverlayDay, type OverlayDay } from '../../record/indices/stored-days';
import { asOf, getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { Sources, type Source } from '../../record/market/row-sources';
import { basketEvents, overlayEvents, type DayEvent } from './day-events';

export interface DayView {
  rulebook: Rulebook;
  rulebookVersion: number;
  variant: LevelKind;
  day: Day;
  previousDay?: Day;
  nextDay?: Day;
  backTested: boolean;
  /** Newest first: more than one where the level was restated. None on a day that is held back. */
  revisions: { level: string; publishedAt: string }[];
  held?: { flags: DayFlag[]; fingerprint: string };
  acceptances: { messages: string[]; reason: string; authorName: string }[];
  mayAct: boolean;
  /** The sum that gives the level, calculated again from what was known then. */
  basket?: {
    worth: string;
    divisor?: string;
    level: string;
    positions: (Stored<Position> & { name: string; currency: string; source?: Source })[];
  };
  overlay?: OverlayDay;
  events: DayEvent[];
}

async function explainBasket(
  index: StoredIndex,
  variant: LevelKind,
  day: Day,
  madeWith: MadeWith,
): Promise<Pick<DayView, 'basket' | 'events'>> {
  const {
    state,
    result,
    calculator: { basket, market },
  } = await replayDay(index, variant, day, madeWith);
  if (!basket || state.kind !== 'basket' || result.kind !== 'basket') return { events: [] };

  const sources = await Sources.at(madeWith.marketVersion);
  const held = basket.valuation.positions(state.holdings, day);
  const positions = await Promise.all(
    store(held).map(async (position) => {
      const { id, priceDay, frozen } = position;
      const [{ name }, currency] = [market.listing(id).security, market.listing(id).priceCurrency(day)];
      const fixedBy = basket.valuation.isStated(id, day)
        ? 'Stated by the committee'
        : frozen
          ? 'Fixed by its exit'
          : priceDay
            ? undefined
            : 'Its expected price';
      return {
        ...position,
        name,
        currency,
        source: fixedBy ? { text: fixedBy } : await sources.ofClose(id, priceDay ?? day),
      };
    }),
  );
  const sum = {
    worth: basket.valuation.worth(state.holdings, day).toFixed(),
    divisor: result.divisor?.toFixed(),
    level: state.level.toFixed(),
  };
  return { basket: { ...sum, positions }, events: await basketEvents(index, basket, result, held, sources) };
}

/** Why a level is the number that it is; or, on a day that is held back, why there is none yet. */
export async function viewDay({
  actor,
  indexId,
  day,
  variant: wanted,
}: {
  actor: Actor;
  indexId: string;
  day: Day;
  variant?: string;
}): Promise<DayView> {
  const index = await getIndex(indexId);
  authorize(actor, 'see what is not yet public', index);
  const { rulebook, run, rulebookVersion } = asOf(index, day);
  const variant = variantOrFirst(rulebook, wanted);
  const levels = await db().level.findMany({
    where: { indexId, variant, day: toDate(day) },
    orderBy: { revision: 'desc' },
  });
  if (levels.length === 0 && day !== index.workingDay) throw notFound('There is no level for that day.');

  const around = async (order: 'asc' | 'desc'): Promise<Day | undefined> => {
    const found = await db().level.findFirst({
      where: { indexId, variant, day: order === 'asc' ? { gte: toDate(addDays(day, 1)) } : { lt: toDate(day) } },
      orderBy: { day: order },
    });
    return found ? toDay(found.day) : undefined;
  };
  const view: DayView = {
    rulebook,
    rulebookVersion,
    variant,
    day,
    previousDay: await around('desc'),
    nextDay: await around('asc'),
    backTested: day < index.liveDate,
    revisions: levels.map(({ level, publishedAt }) => ({
      level: fixed(dec(level.toFixed()), rulebook.decimals.level),
      publishedAt: publishedAt.toISOString(),
    })),
    held:
      levels.length === 0 && run.status === 'held'
        ? { flags: run.flags ?? [], fingerprint: flagsFingerprint(index) }
        : undefined,
    acceptances: await db().acceptance.findMany({
      where: { indexId, day: toDate(day) },
      select: { messages: true, reason: true, authorName: true },
    }),
    mayAct: may(actor, 'accept a flagged day', index),
    events: [],
  };
  if (levels.length === 0) return view;
  const [{ marketVersion, reasons }] = levels;
  if (isBasket(rulebook)) return { ...view, ...(await explainBasket(index, variant, day, levels[0])) };
  const overlay = fromJson(storedOverlayDay, reasons);
  return { ...view, overlay, events: await overlayEvents(index, overlay, view.previousDay, marketVersion) };
}
