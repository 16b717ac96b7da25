import { basketOf, type Basket } from '../../../engine/basket/basket';
import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import { nextOpen } from '../../../engine/basket/next-open';
import type { BasketState } from '../../../engine/basket/state';
import type { Day } from '../../../engine/day';
import type { Discretion } from '../../../engine/rulebook/schema';
import { applyCaps } from '../../../engine/selection/capping';
import { applyScreen, unavailability } from '../../../engine/selection/screens';
import { SelectionDay } from '../../../engine/selection/selection-day';
import { rawWeights } from '../../../engine/selection/weighting';
import { store } from '../../../engine/stored';
import { formatMoney } from '../../../wording/actions';
import type { ExtraordinaryFigures } from '../../../wording/announcements/facts';
import { weightChangeTable } from '../../../wording/announcements/layout';
import { formatDay, plural } from '../../../wording/format';
import { screenFailure } from '../../../wording/screens';
import { conflict, forbidden, invalid } from '../../base/errors';
import type { Prepared } from '../../deciding/propose';
import { basketsBefore } from '../../record/indices/replay';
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

/** The weights without the change and with it, had it been made at the last close. */
function effectOf(
  basket: Basket,
  state: BasketState,
  change: ExtraordinaryChange,
): Pick<ExtraordinaryFigures, 'weights' | 'weightsDay'> {
  const { rulebook, market, variant, decisions } = basket;
  const { afterClose } = nextOpen(basket, state);
  const tried = basketOf(rulebook, market, {
    variant,
    decisions: { liveDate: decisions?.liveDate ?? state.day, approved: [], changes: [{ ...change, day: state.day }] },
  });
  const { holdings, divisor } = afterClose;
  const start = {
    ...afterClose,
    plans: [],
    phase: undefined,
    level: tried.valuation.worth(holdings, state.day).div(divisor),
  };
  const [before, after] = [holdings, nextOpen(tried, start).afterClose.holdings].map(
    (each) => new Map(tried.valuation.positions(each, state.day).map(({ id, weight }) => [id, weight.toFixed()])),
  );
  const moves = (id: string): number => Number(before.has(id) !== after.has(id));
  const rows = [...new Set([...before.keys(), ...after.keys()])]
    .sort((a, b) => moves(b) - moves(a))
    .map((id) => ({ name: market.listing(id).security.name, id, before: before.get(id), after: after.get(id) }));
  return { weights: rows, weightsDay: state.day };
}

export async function prepareExtraordinary(
  index: StoredIndex,
  request: ExtraordinaryRequest,
): Promise<Prepared<ExtraordinaryChange>> {
  const { rulebook } = index;
  const { event, day, id } = request;
  if (!rulebook.committee.discretion.includes(NEEDED_DISCRETION[event]))
    throw forbidden(`The rulebook of the ${rulebook.name} does not allow this change.`);
  const { market } = await loadMarket();
  const found = (await basketsBefore(index, market, index.workingDay)).at(0);
  if (!found) throw conflict('This index has no components.');
  const { basket, state } = found;
  const held = nextOpen(basket, state).afterClose.holdings.map((holding) => holding.id);
  const newcomer = event === 'admit' ? id : event === 'remove' ? undefined : request.successor;
  const nameOf = (each: string): string => market.listing(each).security.name;

  if (event !== 'admit' && !held.includes(id)) throw invalid(`${nameOf(id)} is not a component.`);
  if (newcomer && held.includes(newcomer)) throw invalid(`${nameOf(newcomer)} is a component already.`);
  if (
    newcomer &&
    (market.listing(newcomer).exitBy(day) ||
      unavailability(new SelectionDay(basket.pricing, basket.calendar, state.day), market.listing(newcomer)))
  ) {
    throw invalid(
      `${nameOf(newcomer)} has left the market, or lacks a share count or a close by ${formatDay(state.day)}.`,
    );
  }
  const exit = event === 'admit' ? undefined : market.listing(id).exitBy(day);
  if (exit && basket.rulebook.exits === 'remove')
    throw invalid(`The rules remove ${nameOf(id)} at the open of ${formatDay(exit.ex_date)}. Choose the day before.`);

  const price = event === 'admit' ? undefined : request.price;
  const change =
    event === 'admit'
      ? admission(basket, held, state.day, request)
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
  const summary = `In the ${rulebook.name}, ${what} at the close of ${formatDay(day)}${how}. The level does not jump.`;
  const { adjustment } = rulebook.notice;
  const warnings =
    day < basket.calendar.shift(index.workingDay, adjustment - 1)
      ? [`This gives less notice than the rulebook's ${plural(adjustment, 'trading day')}.`]
      : [];
  const announced: ExtraordinaryFigures = {
    kind: 'extraordinary',
    event,
    day,
    ...effectOf(basket, state, change),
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
    sheet: { summary, warnings, tables: [weightChangeTable(announced)] },
    announced,
  };
}
