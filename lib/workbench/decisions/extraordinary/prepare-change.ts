import type { Basket } from '../../../engine/basket/basket';
import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import { rebalancedAt } from '../../../engine/basket/next-open';
import type { BasketState, Holding } from '../../../engine/basket/state';
import { addMonths, type Day } from '../../../engine/day';
import type { Discretion } from '../../../engine/rulebook/schema';
import { applyCaps } from '../../../engine/selection/capping';
import { applyScreen, unavailability } from '../../../engine/selection/screens';
import { SelectionDay } from '../../../engine/selection/selection-day';
import { rawWeights } from '../../../engine/selection/weighting';
import { store } from '../../../engine/stored';
import { formatMoney } from '../../../wording/actions';
import type { ExtraordinaryFigures } from '../../../wording/announcements/facts';
import { weightChangeTable } from '../../../wording/announcements/layout';
import { formatDay, formatNumber, plural } from '../../../wording/format';
import { screenFailure } from '../../../wording/screens';
import { conflict, forbidden, invalid } from '../../base/errors';
import { levelEffect, levelsShown } from '../../deciding/level-effects';
import type { Prepared } from '../../deciding/propose';
import { FURTHEST_MONTHS, projectedTo, type Projected } from '../../record/indices/projection';
import type { StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { extraordinaryKind } from './kind';

export type ExtraordinaryRequest =
  | { event: 'remove'; day: Day; id: string; price?: string }
  | { event: 'succeed' | 'relist'; day: Day; id: string; price?: string; successor: string }
  | { event: 'admit'; day: Day; id: string };

export const NEEDED_DISCRETION: Record<ExtraordinaryRequest['event'], Discretion> = {
  remove: 'act-on-exits',
  succeed: 'name-successor',
  relist: 'change-listing',
  admit: 'admit-ipo',
};

/** The present components and the newcomer, weighted by the rules on the last close. The committee's vote stands for the theme screen. */
function admission(
  basket: Basket,
  held: readonly string[],
  lastClose: Day,
  { id, day }: { id: string; day: Day },
): ExtraordinaryChange {
  const { rulebook, market } = basket;
  if (rulebook.kind !== 'basket') throw invalid("Put it on the committee's list instead.");
  const on = new SelectionDay(basket.pricing, basket.calendar, lastClose);
  const listing = market.listing(id);
  for (const screen of rulebook.selection.screens.filter(({ type }) => type !== 'theme')) {
    const check = applyScreen(on, screen, listing, false);
    if (!check.passed)
      throw invalid(
        `${listing.security.name} does not pass the screens. ${screenFailure(screen, store(check), false, rulebook.currency)}`,
      );
  }
  const ids = [...held.filter((each) => !unavailability(on, market.listing(each))), id].sort();
  const raw = rawWeights(
    on,
    rulebook.weighting,
    ids.map((each) => ({ id: each, current: each !== id, stage: 'selected', checks: [] })),
  );
  const { weights } = applyCaps(raw, rulebook.weighting.excess);
  return { kind: 'reweight', day, targets: ids.map((each, i) => ({ id: each, weight: weights[i].toFixed() })) };
}

/** The holdings once all that is due at the next close has been carried out. */
function afterNextClose({ calculator, state }: Projected): { basket: Basket; day: Day; holdings: readonly Holding[] } {
  const close = calculator.step(state).state as BasketState;
  const basket = calculator.on(calculator.dayAfter(close)).basket as Basket;
  return { basket, day: close.day, holdings: rebalancedAt(basket, close).afterClose.holdings };
}

/** The weights after its close, without the change and with it. */
function weightsOf(without: Projected, withIt: Projected): ExtraordinaryFigures['weights'] {
  const [before, after] = [without, withIt]
    .map(afterNextClose)
    .map(
      ({ basket, holdings, day }) =>
        new Map(basket.valuation.positions(holdings, day).map(({ id, weight }) => [id, weight.toFixed()])),
    );
  const moves = (id: string): number => Number(before.has(id) !== after.has(id));
  return [...new Set([...before.keys(), ...after.keys()])]
    .sort((a, b) => moves(b) - moves(a))
    .map((id) => ({
      name: without.basket.market.listing(id).security.name,
      id,
      before: before.get(id),
      after: after.get(id),
    }));
}

/** A change that is decided for the same close or a later one was worked out without this one. */
function checkNotDecided({ decisions, market }: Basket, day: Day, ids: readonly (string | undefined)[]): void {
  for (const change of decisions?.changes ?? []) {
    const id =
      change.kind === 'remove' &&
      change.day >= day &&
      ids.find((each) => each && (each === change.id || each === change.successor));
    if (id)
      throw conflict(
        `A change for ${market.listing(id).security.name} is decided already, for the close of ${formatDay(change.day)}.`,
      );
  }
}

export async function prepareExtraordinary(
  index: StoredIndex,
  request: ExtraordinaryRequest,
): Promise<Prepared<ExtraordinaryChange>> {
  const { rulebook } = index;
  const { event, day, id } = request;
  if (!rulebook.committee.discretion.includes(NEEDED_DISCRETION[event]))
    throw forbidden(`The rulebook of the ${rulebook.name} does not allow this change.`);
  if (day > addMonths(index.workingDay, FURTHEST_MONTHS))
    throw invalid(`Choose a day within ${FURTHEST_MONTHS} months.`);
  const stored = await loadMarket();
  const without = await projectedTo(index, stored, day);
  if (without.length === 0) throw conflict('This index has no components.');
  const [{ basket }] = without;
  const { market } = basket;
  const lastClose = index.lastDay ?? day;
  const held = afterNextClose(without[0]).holdings.map((holding) => holding.id);
  const newcomer = event === 'admit' ? id : event === 'remove' ? undefined : request.successor;
  const nameOf = (each: string): string => market.listing(each).security.name;

  checkNotDecided(basket, day, [id, newcomer]);
  const exit = event === 'admit' ? undefined : market.listing(id).exitBy(day);
  if (exit && basket.rulebook.exits === 'remove')
    throw invalid(`The rules remove ${nameOf(id)} at the open of ${formatDay(exit.ex_date)}. Choose the day before.`);

  if (event !== 'admit' && !held.includes(id))
    throw invalid(`${nameOf(id)} is not a component at the close of ${formatDay(day)}.`);
  if (newcomer && held.includes(newcomer)) throw invalid(`${nameOf(newcomer)} is a component already.`);
  if (
    newcomer &&
    (market.listing(newcomer).exitBy(day) ||
      unavailability(new SelectionDay(basket.pricing, basket.calendar, lastClose), market.listing(newcomer)))
  ) {
    throw invalid(
      `${nameOf(newcomer)} has left the market, or lacks a share count or a close by ${formatDay(lastClose)}.`,
    );
  }
  const price = event === 'admit' ? undefined : request.price;
  const change =
    event === 'admit'
      ? admission(basket, held, lastClose, request)
      : { kind: 'remove' as const, day, id, price, successor: newcomer };
  const at = price === undefined ? '' : `, at ${formatMoney(market.listing(id).priceCurrency(day), price)}`;
  const heir = newcomer && nameOf(newcomer);
  const [what, how] = {
    remove: [`${nameOf(id)} is removed`, `${at}. Its worth goes to the other components in proportion`],
    succeed: [
      `${heir} succeeds ${nameOf(id)}`,
      `${at && `, with the leaver valued${at.slice(1)}`}. The successor takes over its worth`,
    ],
    relist: [`${nameOf(id)} moves to the listing ${heir} (${newcomer})`, `${at}. Its worth stays the same`],
    admit: [`${heir} is admitted`, '. All components are reweighted by the rules'],
  }[event];
  const withIt = await projectedTo(index, stored, day, change);
  const effects = withIt.map((each, i) => levelEffect(without[i], each, id));
  const [{ before, after }] = effects;
  const jump =
    before === after
      ? 'The level does not jump.'
      : `That price takes the day's level from ${formatNumber(before, rulebook.decimals.level)} to ${formatNumber(after, rulebook.decimals.level)}.`;
  const summary = `In the ${rulebook.name}, ${what} at the close of ${formatDay(day)}${how}. ${jump}`;
  const levels = levelsShown(market, effects);
  const { adjustment } = rulebook.notice;
  const warnings =
    day < basket.calendar.shift(index.workingDay, adjustment - 1)
      ? [`This gives less notice than the rulebook's ${plural(adjustment, 'trading day')}.`]
      : [];
  const announced: ExtraordinaryFigures = {
    kind: 'extraordinary',
    event,
    day,
    weights: weightsOf(without[0], withIt[0]),
    weightsDay: lastClose,
    leaver:
      event === 'admit' ? undefined : { id, name: nameOf(id), currency: market.listing(id).priceCurrency(day), price },
    newcomer: newcomer ? { id: newcomer, name: nameOf(newcomer) } : undefined,
  };
  return {
    kind: extraordinaryKind,
    index,
    title: `${rulebook.name}: ${what}`,
    day,
    content: change,
    sheet: {
      summary,
      warnings: [...levels.warnings, ...warnings],
      tables: [...levels.tables, weightChangeTable(announced)],
    },
    typed: levels.typed,
    announced,
  };
}
