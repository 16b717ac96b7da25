import { arrivingWeights } from '../../../engine/basket/arrival';
import { basketOf, type Basket } from '../../../engine/basket/basket';
import { versionDivisor, versionRate } from '../../../engine/basket/currency-version';
import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import { applyChange, nextOpen, openingPrice } from '../../../engine/basket/next-open';
import { rebalanceStep, stepDays } from '../../../engine/basket/rebalance';
import { storedPlan, type BasketState, type Holding } from '../../../engine/basket/state';
import type { IndexState } from '../../../engine/calculator';
import { compareText } from '../../../engine/collections';
import type { Day } from '../../../engine/day';
import { compose, dec, fixed, fractionValue, sum, timesFraction, type Dec } from '../../../engine/decimal';
import type { LevelKind } from '../../../engine/rulebook/family';
import { isBasket } from '../../../engine/rulebook/kind';
import type { BasketRulebook } from '../../../engine/rulebook/schema';
import type { Plan } from '../../../engine/selection/types';
import { store } from '../../../engine/stored';
import type { AnnouncedAction } from '../../../wording/announcements/facts';
import { formatPercent } from '../../../wording/format';
import { db, fromJson, toDate, toDay } from '../../base/db';
import { notFound } from '../../base/errors';
import { inTurn } from '../../base/heavy';
import { kept } from '../../base/kept';
import { extraordinaryKind } from '../../decisions/extraordinary/kind';
import { amendmentsFrom } from '../../decisions/review/review-inputs';
import { isAbove, limitsOf, storedInputs } from '../../decisions/review/stored-inputs';
import type { Prisma } from '../../generated/client';
import { getAnnouncement } from '../../record/announcements/stored-announcement';
import { standingLevels } from '../../record/indices/levels';
import { oversteppedLimits } from '../../record/indices/limit-standing';
import { replayDay, type MadeWith } from '../../record/indices/replay';
import type { StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { frozenInputs, latestSubmission } from '../../record/proposals/proposal';
import { reviewContent } from '../../record/proposals/review-content';
import { isBinding } from '../../record/proposals/status';
import { announcedActions } from './coming-actions';
import { listPublications } from './publications';
import { exactVariant, readableIndex, type Reader } from './reader';

export const COMPOSITION_KINDS = ['closing', 'opening', 'pro-forma'] as const;
export type CompositionKind = (typeof COMPOSITION_KINDS)[number];

export interface DayRequest {
  reader: Reader;
  indexId: string;
  variant?: string;
  /** The close. By default the last; on a holiday, the one before. */
  day?: Day;
}

export interface Close {
  index: StoredIndex;
  variant: LevelKind;
  day: Day;
  level: string;
  madeWith: MadeWith;
}

/** Level = Σ shares × price × rate / divisor. */
export interface Composition extends Close {
  /** The day that it holds for: the close itself, the next day, or the first day after the rebalance. */
  effectiveDay: Day;
  /** An opening composition is final once its day has a level. Until then it shows what has been announced. */
  final: boolean;
  divisor: string;
  components: (Record<'id' | 'ticker' | 'name' | 'currency' | 'shares' | 'price' | 'rate' | 'weight', string> & {
    isin?: string;
    /** Where a pro-forma weight is above its cap. */
    warning?: string;
  })[];
}

async function publishedClose(
  index: StoredIndex,
  variant: LevelKind,
  day: Prisma.DateTimeFilter,
  order: 'asc' | 'desc',
): Promise<Close | undefined> {
  const row = await db().level.findFirst({
    where: { ...(await standingLevels(index.id)), variant, day },
    orderBy: [{ day: order }, { revision: 'desc' }],
  });
  return row
    ? {
        index,
        variant,
        day: toDay(row.day),
        level: fixed(dec(row.level.toFixed()), index.rulebook.decimals.level),
        madeWith: { marketVersion: row.marketVersion, edition: row.edition },
      }
    : undefined;
}

export async function closeOf({ reader, indexId, variant, day }: DayRequest): Promise<Close> {
  const index = await readableIndex(reader, indexId);
  const close =
    day && day >= index.workingDay
      ? undefined
      : await publishedClose(index, exactVariant(index, variant), { lte: day && toDate(day) }, 'desc');
  if (!close)
    throw notFound(
      `There is no level for that day. Ask for one from ${index.rulebook.start.date} to ${index.lastDay}.`,
    );
  return close;
}

async function basketOn({
  index,
  variant,
  day,
  madeWith,
}: Close): Promise<{ basket: Basket; state: BasketState; previous?: IndexState }> {
  const {
    calculator: { basket },
    state,
    previous,
  } = await replayDay(index, variant, day, madeWith);
  if (basket && state.kind === 'basket') return { basket, state, previous };
  throw notFound('This index is built on other indices or series, and has no components.');
}

function componentsAt(
  basket: Basket,
  holdings: readonly Holding[],
  day: Day,
  priceOf: (holding: Holding) => Dec,
): Composition['components'] {
  const { market, pricing } = basket;
  const toVersion = versionRate(basket, day);
  const lines = holdings.map((holding) => {
    const { id, shares } = holding;
    const listing = market.listing(id);
    const [price, factor] = [priceOf(holding), compose(pricing.factor(listing, day), toVersion)];
    return { listing, shares, price, rate: fractionValue(factor), value: timesFraction(shares.times(price), factor) };
  });
  const worth = sum(lines.map(({ value }) => value));
  return lines.map(({ listing: { id, security }, shares, price, rate, value }) => ({
    id,
    ticker: market.tickerOf(id, day),
    isin: security.isin,
    name: security.name,
    currency: market.listing(id).priceCurrency(day),
    ...store({ shares, price, rate }),
    weight: fixed(value.div(worth), 10),
  }));
}

type Holdings = Pick<Composition, 'effectiveDay' | 'final' | 'divisor' | 'components'>;

const atClose = (
  basket: Basket,
  day: Day,
  { holdings, divisor }: Pick<BasketState, 'holdings' | 'divisor'>,
): Pick<Holdings, 'divisor' | 'components'> => ({
  divisor: versionDivisor(basket, divisor).toFixed(),
  components: componentsAt(basket, holdings, day, (holding) => basket.valuation.priceOf(holding, day)),
});

/**
 * What a published level was made from. It is kept until a restatement, and worked out for one day at a time: each takes a market
 * of its own, and many at once would keep pages waiting.
 */
async function keptHoldings(
  kind: CompositionKind,
  { index, ...close }: Close,
  make: () => Promise<Holdings>,
): Promise<Holdings> {
  const { _max } = await db().checkpoint.aggregate({
    where: { indexId: index.id, replacesFrom: { not: null } },
    _max: { id: true },
  });
  return kept('composition-1', [kind, index.id, close, _max.id], () => inTurn('compositions', make));
}

const closing = (close: Close): Promise<Holdings> =>
  keptHoldings('closing', close, async () => {
    const { basket, state } = await basketOn(close);
    return { effectiveDay: close.day, final: true, ...atClose(basket, close.day, state) };
  });

/** The close's own market, in which nothing lies ahead but what has been announced. */
async function asAnnounced(close: Close): Promise<{ basket: Basket; previous: BasketState }> {
  const {
    basket: { market, variant, currency, decisions },
    state,
  } = await basketOn(close);
  const { rulebook } = close.index;
  const actions = [
    ...(market.data.actions ?? []).filter(({ ex_date }) => ex_date <= close.day),
    ...(await announcedActions(close, state.holdings)).map(({ action }) => action),
  ];
  // A company that an announced action brings in may have been entered since.
  const added = (await loadMarket()).market.data.securities?.filter(({ id }) => !market.find(id)) ?? [];
  const known = market.with({ actions, securities: [...(market.data.securities ?? []), ...added] });
  return { basket: basketOf(rulebook as BasketRulebook, known, { variant, currency, decisions }), previous: state };
}

async function opening(close: Close): Promise<Holdings> {
  const { index, variant, day } = close;
  const next = await publishedClose(index, variant, { gt: toDate(day) }, 'asc');
  if (!next && index.run.status === 'ended') throw notFound('The index has ended with that close.');
  return next
    ? keptHoldings('opening', next, async () => atOpen(await basketOn(next), true))
    : atOpen(await asAnnounced(close), false);
}

function atOpen({ basket, previous }: { basket: Basket; previous?: IndexState }, final: boolean): Holdings {
  if (previous?.kind !== 'basket') throw notFound('There is no such composition.');
  const open = nextOpen(basket, previous);
  return {
    effectiveDay: open.day,
    final,
    divisor: versionDivisor(basket, open.divisor).toFixed(),
    components: componentsAt(basket, open.holdings, previous.day, (holding) => openingPrice(basket, open, holding)),
  };
}

/** The committee's announced changes between reviews, had they been made at this close. None if there are none. */
async function withAnnouncedChanges(
  { index, day }: Close,
  basket: Basket,
  state: BasketState,
): Promise<Holdings | undefined> {
  const changes: ExtraordinaryChange[] = [];
  for (const { slug, facts, revokedBy, closeDay = '' } of await listPublications(
    { indexId: index.id, kind: 'extraordinary' },
    { seesPrivate: true },
  )) {
    if (facts.kind !== 'extraordinary' || facts.erratumOf || revokedBy || day < closeDay || day > facts.day) continue;
    const { decision } = await getAnnouncement(slug);
    const submission = decision && isBinding(decision.status) && (await latestSubmission(decision.id));
    if (submission) changes.unshift(fromJson(extraordinaryKind.content, submission.content));
  }
  const last = changes.sort((a, b) => compareText(a.day, b.day)).at(-1);
  if (!last) return undefined;
  const after = changes.reduce((each, change) => applyChange(basket, each, { ...change, day }), state);
  return { effectiveDay: basket.calendar.shift(last.day, 1), final: false, ...atClose(basket, day, after) };
}

/** The announced composition, had the whole rebalance been at this close, with the weights that will really arrive. */
async function proForma(close: Close): Promise<Holdings> {
  const { index, day } = close;
  const { basket, previous: state } = await asAnnounced(close);
  for (const { slug, facts, revokedBy, closeDay = '' } of await listPublications(
    { indexId: index.id, kind: 'rebalance' },
    { seesPrivate: true },
  )) {
    if (facts.kind !== 'rebalance' || facts.erratumOf || revokedBy || day < closeDay) continue;
    const { decision } = await getAnnouncement(slug);
    const rebalanceDay = decision?.day ? toDay(decision.day) : facts.rebalanceDay;
    const companies = [...facts.composition, ...facts.deletions].map(({ id }) => id);
    const submission = decision && isBinding(decision.status) && (await latestSubmission(decision.id));
    if (!submission || day > (stepDays(basket.rulebook, basket.market, companies, rebalanceDay).at(-1) ?? '')) continue;
    const decided = { ...storedPlan.parse(fromJson(reviewContent, submission.content).plan), rebalanceDay };
    const plan: Plan =
      decided.basis === 'relative-shares'
        ? { ...decided, basis: 'weights', targets: arrivingWeights(basket, decided, day) }
        : decided;
    const { components, divisor } = atClose(
      basket,
      day,
      rebalanceStep(basket, state, { plan, from: [], stepsDone: 0 }, 1),
    );
    const inputs = await frozenInputs(storedInputs, submission);
    const limits = limitsOf(inputs);
    const overstepped = oversteppedLimits(basket, day, components, amendmentsFrom(inputs.exceptions).limits);
    return {
      effectiveDay: basket.calendar.shift(rebalanceDay, 1),
      final: false,
      divisor,
      components: components.map((line) => {
        const limit = limits.get(line.id);
        const warnings = [
          ...(isAbove(line.weight, limit) ? [`Above its cap of ${formatPercent(limit)}.`] : []),
          ...overstepped.flatMap(({ ids, text }) => (ids.includes(line.id) ? text : [])),
        ];
        return warnings.length > 0 ? { ...line, warning: warnings.join(' ') } : line;
      }),
    };
  }
  const changed = await withAnnouncedChanges(close, basket, state);
  if (changed) return changed;
  throw notFound(
    'There is a pro-forma composition only from the announcement of a rebalance, or of another change of components, until it is carried out.',
  );
}

/** An overlay has none. */
export const comingActions = async (close: Close): Promise<AnnouncedAction[]> =>
  isBasket(close.index.rulebook) ? announcedActions(close, (await basketOn(close)).state.holdings) : [];

export async function viewComposition({
  kind,
  ...request
}: DayRequest & { kind: CompositionKind }): Promise<Composition> {
  const close = await closeOf(request);
  return { ...close, ...(await { closing, opening, 'pro-forma': proForma }[kind](close)) };
}
