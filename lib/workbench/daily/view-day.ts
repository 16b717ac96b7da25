import type { BasketDay } from '../../engine/basket/advance';
import type { Basket } from '../../engine/basket/basket';
import type { Position } from '../../engine/basket/valuation';
import { addDays, type Day } from '../../engine/day';
import { dec, fixed } from '../../engine/decimal';
import { majorCurrency } from '../../engine/market/exchange-rates';
import { underlyingsOf, variantsOf, type LevelKind } from '../../engine/rulebook/family';
import { isBasket, type Rulebook } from '../../engine/rulebook/schema';
import { store, type Stored } from '../../engine/stored';
import { ACTION_NAMES, describeAdjustment, formatMoney } from '../../wording/actions';
import { formatDay, formatNumber, formatPercent, listed } from '../../wording/format';
import { dayPath, proposalPath, reviewPath } from '../../wording/paths';
import { termsIn } from '../actions/action-warnings';
import { authorize, may, type Actor } from '../access';
import { db, fromJson, toDate, toDay } from '../db';
import { notFound } from '../errors';
import { resume, stepsUpTo } from '../indices/replay';
import { getIndex, type StoredIndex } from '../indices/stored-index';
import type { OverlayDay } from '../indices/view-index';
import { loadMarket } from '../market/load-market';
import { Sources, type Source } from '../market/row-sources';
import { flagsFingerprint } from './accept-day';
import type { DayFlag } from './flags';

/** Something that went into a level, with where it came from. */
export interface DayEvent {
  what: string;
  detail: string;
  source?: Source;
}

export interface DayView {
  rulebook: Rulebook;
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

async function basketEvents(
  index: StoredIndex,
  basket: Basket,
  result: BasketDay,
  held: readonly Position[],
  sources: Sources,
): Promise<DayEvent[]> {
  const { market, rulebook } = basket;
  const nameOf = (id: string): string => market.listing(id).security.name;
  const events: DayEvent[] = [];
  const { rebalance } = result;
  if (rebalance) {
    const { day, step, steps, dropped, traded, divisor, scheduledDay } = rebalance;
    const detail = [
      rulebook.formula === 'divisor' &&
        `The divisor went from ${formatNumber(divisor.before, rulebook.decimals.divisor ?? 6)} to ${formatNumber(divisor.after, rulebook.decimals.divisor ?? 6)}.`,
      traded && `The cost was charged on ${formatPercent(traded, 2)} traded.`,
      dropped.length > 0 && `Dropped first: ${listed(dropped.map(nameOf))}.`,
    ];
    const reviewed = await db().review.count({ where: { indexId: index.id, scheduledDay: toDate(scheduledDay) } });
    const source = reviewed
      ? { text: 'The approved review', path: reviewPath(index.id, scheduledDay, 'decision') }
      : { text: 'The rules alone' };
    events.push({
      what: `Rebalance at the close of ${formatDay(day)}${steps > 1 ? `, step ${step} of ${steps}` : ''}`,
      detail: detail.filter(Boolean).join(' '),
      source,
    });
  }
  const days = [result.day, ...result.changes.map(({ day }) => day)].map(toDate);
  for (const { id, title } of await db().proposal.findMany({
    where: { indexId: index.id, kind: 'extraordinary', status: 'in_effect', day: { in: days } },
  })) {
    events.push({
      what: 'Extraordinary change',
      detail: title,
      source: { text: "The committee's decision", path: proposalPath(id) },
    });
  }

  const exits = held.flatMap(({ id, frozen }) => (frozen ? (market.listing(id).exit ?? []) : []));
  const actions = [
    ...result.adjustments.map((each) => ({
      action: each.action,
      effect: describeAdjustment(store(each), rulebook.formula),
    })),
    ...result.removals.map(({ exit, price }) => ({
      action: exit,
      effect: `It left at the open, at ${formatMoney(market.listing(exit.id).security.currency, price)}.`,
    })),
    ...exits.map((exit) => ({
      action: exit,
      effect: `It has stayed since ${formatDay(exit.ex_date)}, until the next rebalance.`,
    })),
  ];
  for (const { action, effect } of actions) {
    const { id, type, ex_date, other_id } = action;
    events.push({
      what: `${ACTION_NAMES[type]}: ${nameOf(id)}`,
      detail: `${termsIn(market, action)}. ${effect}`,
      source: await sources.ofRow('actions', [ex_date, id, type, other_id]),
    });
  }
  const currencies = new Set(held.map(({ id }) => majorCurrency(market.listing(id).security.currency)));
  for (const { date, base, quote, rate } of new Set(
    [...currencies].flatMap((currency) => market.rates.rowsFor(currency, rulebook.currency, result.day)),
  )) {
    events.push({
      what: `Exchange rate ${base}/${quote}`,
      detail: `${formatNumber(rate)}, of ${formatDay(date)}`,
      source: await sources.ofRow('fx', [date, base, quote]),
    });
  }
  return events;
}

async function explainBasket(
  index: StoredIndex,
  variant: LevelKind,
  day: Day,
  version: number,
): Promise<Pick<DayView, 'basket' | 'events'>> {
  const { market } = await loadMarket(version);
  const resumed = (await resume(index, market, { before: day })).variants.find((each) => each.variant === variant);
  const { state, result } = (resumed && [...stepsUpTo(resumed, day)].at(-1)) ?? {};
  const basket = resumed?.calculator.basket;
  if (!basket || state?.kind !== 'basket' || result?.kind !== 'basket') return { events: [] };

  const sources = await Sources.at(version);
  const held = basket.valuation.positions(state.holdings, day);
  const positions = await Promise.all(
    store(held).map(async (position) => {
      const { id, priceDay, frozen } = position;
      const { name, currency } = market.listing(id).security;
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

async function overlayEvents(
  { rulebook }: StoredIndex,
  overlay: OverlayDay,
  previousDay: Day | undefined,
  version: number,
): Promise<DayEvent[]> {
  const [{ market }, sources] = [await loadMarket(version), await Sources.at(version)];
  const ofSeries = async (what: string, name: string, day: Day): Promise<DayEvent> => {
    const row = market.seriesRow(name, day);
    return {
      what: `${what}: ${name}`,
      detail: row ? `${formatNumber(row.value)}, of ${formatDay(row.date)}` : '',
      source: row && (await sources.ofRow('series', [row.date, name])),
    };
  };
  const events: DayEvent[] = [];
  for (const [i, underlying] of underlyingsOf(rulebook).entries()) {
    if ('series' in underlying) events.push(await ofSeries('Underlying', underlying.series, overlay.day));
    else {
      const level = overlay.kind === 'long-short' ? overlay.legs[i].level : overlay.underlying;
      const source = { text: 'Its published level', path: dayPath(underlying.index, overlay.day) };
      events.push({
        what: `Underlying: ${(await getIndex(underlying.index)).rulebook.name}`,
        detail: formatNumber(level),
        source,
      });
    }
  }
  return overlay.move && previousDay
    ? [...events, await ofSeries('Interest rate', overlay.move.series, previousDay)]
    : events;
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
  const { rulebook, run } = index;
  const variant = variantsOf(rulebook).find((each) => each === wanted) ?? variantsOf(rulebook)[0];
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
  if (isBasket(rulebook)) return { ...view, ...(await explainBasket(index, variant, day, marketVersion)) };
  const overlay = fromJson<OverlayDay>(reasons);
  return { ...view, overlay, events: await overlayEvents(index, overlay, view.previousDay, marketVersion) };
}
