import { versionRate } from '../../../engine/basket/currency-version';
import { nextOpen } from '../../../engine/basket/next-open';
import { cashAtClose } from '../../../engine/basket/open';
import type { Position } from '../../../engine/basket/valuation';
import { addDays, type Day } from '../../../engine/day';
import { dec, fixed, fractionValue } from '../../../engine/decimal';
import { variantOrFirst, type LevelKind } from '../../../engine/rulebook/family';
import { isBasket } from '../../../engine/rulebook/kind';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { store, type Stored } from '../../../engine/stored';
import { proposalPath } from '../../../wording/paths';
import { authorize, may, type Actor } from '../../base/access';
import { today } from '../../base/clock';
import { db, fromJson, toDate, toDay } from '../../base/db';
import { notFound } from '../../base/errors';
import { declinedOf } from '../../decisions/correction/correction';
import type { DayFlag } from '../../record/indices/day-flag';
import { standingLevels } from '../../record/indices/levels';
import { replayDay, type MadeWith, type ReplayedDay } from '../../record/indices/replay';
import { flagsFingerprint } from '../../record/indices/runs';
import { shownRun } from '../../record/indices/shown-run';
import { storedOverlayDay, type OverlayDay } from '../../record/indices/stored-days';
import { asOf, getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { loadTickers } from '../../record/market/load-market';
import { Sources, type Source } from '../../record/market/row-sources';
import { shownAccount, type ShownAccount } from './day-account';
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
  /** On the working day: what the index waits for, other than flags. */
  waiting?: string;
  /** The level's move, line by line. None on the start date. */
  account?: ShownAccount;
  /** What later data gives for this level, where a committee has decided to leave it. */
  declined: { level?: string; title: string; path: string }[];
  acceptances: { messages: string[]; reason: string; authorName: string }[];
  mayAct: boolean;
  mayUpload: boolean;
  /** The sum that gives the level, calculated again from what was known then. */
  basket?: {
    worth: string;
    /** The dividends that are reinvested at the close, where the rules do that. */
    cash?: string;
    divisor?: string;
    level: string;
    /** For a further currency: the rates to it, on the day and at the start. */
    rates?: [string, string];
    positions: (Stored<Position> & {
      name: string;
      ticker: string;
      currency: string;
      source?: Source;
      /** Its price is overridden, or stated by the committee. */
      decided: boolean;
    })[];
  };
  overlay?: OverlayDay;
  events: DayEvent[];
}

async function explainBasket(
  index: StoredIndex,
  { state, previous, result, calculator: { basket, market } }: ReplayedDay,
  madeWith: MadeWith,
): Promise<Pick<DayView, 'basket' | 'events'>> {
  const { day } = state;
  if (!basket || state.kind !== 'basket' || result.kind !== 'basket') return { events: [] };

  const sources = await Sources.at(madeWith.marketVersion);
  const held = basket.valuation.positions(state.holdings, day);
  const tickerOf = await loadTickers();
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
      const source: Source | undefined = fixedBy ? { text: fixedBy } : await sources.ofClose(id, priceDay ?? day);
      return {
        ...position,
        ticker: tickerOf(id, day),
        name,
        currency,
        source,
        decided: basket.valuation.isStated(id, day) || !!source?.decided,
      };
    }),
  );
  const before = previous?.kind === 'basket' ? previous : undefined;
  const cash = cashAtClose(basket, result.adjustments, before?.day ?? day, (own, listing) =>
    basket.pricing.factor(listing, day, own),
  );
  const rateOn = (each: Day): string => fractionValue(versionRate(basket, each)).toFixed();
  const sum = {
    worth: basket.valuation.worth(state.holdings, day).toFixed(),
    cash: cash.isZero() ? undefined : cash.toFixed(),
    divisor: result.divisor && (before && !cash.isZero() ? nextOpen(basket, before) : state).divisor.toFixed(),
    level: state.level.toFixed(),
    rates: basket.currency ? ([rateOn(day), rateOn(basket.rulebook.start.date)] as [string, string]) : undefined,
  };
  return { basket: { ...sum, positions }, events: await basketEvents(index, basket, result, held, before, sources) };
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
  const standing = await standingLevels(indexId);
  const levels = await db().level.findMany({
    where: { ...standing, variant, day: toDate(day) },
    orderBy: { revision: 'desc' },
  });
  if (levels.length === 0 && day !== index.workingDay) throw notFound('There is no level for that day.');

  const around = async (order: 'asc' | 'desc'): Promise<Day | undefined> => {
    const found = await db().level.findFirst({
      where: { ...standing, variant, day: order === 'asc' ? { gte: toDate(addDays(day, 1)) } : { lt: toDate(day) } },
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
      levels.length === 0 && run.flags?.length ? { flags: run.flags, fingerprint: flagsFingerprint(index) } : undefined,
    waiting: levels.length === 0 ? shownRun(index, await today()).message : undefined,
    declined: (await declinedOf(index))
      .flatMap(({ proposal, changes }) =>
        changes
          .filter(
            (each) =>
              each.variant === variant &&
              each.day === day &&
              levels.length > 0 &&
              each.old === fixed(dec(levels[0].level.toFixed()), rulebook.decimals.level),
          )
          .map((each) => ({ level: each.new, title: proposal.title, path: proposalPath(proposal.id) })),
      )
      .slice(-1),
    acceptances: await db().acceptance.findMany({
      where: { indexId, day: toDate(day) },
      select: { messages: true, reason: true, authorName: true },
    }),
    mayAct: may(actor, 'accept a flagged day', index),
    mayUpload: may(actor, 'import data'),
    events: [],
  };
  if (levels.length === 0) return view;
  const [{ marketVersion, reasons }] = levels;
  const replayed = await replayDay(index, variant, day, levels[0]);
  view.account = await shownAccount(index, replayed);
  if (isBasket(rulebook)) return { ...view, ...(await explainBasket(index, replayed, levels[0])) };
  const overlay = fromJson(storedOverlayDay, reasons);
  return {
    ...view,
    overlay,
    events: await overlayEvents(index, overlay, replayed.calculator, view.previousDay, marketVersion),
  };
}
