import type { Basket } from '../../../engine/basket/basket';
import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import type { Day } from '../../../engine/day';
import { dec } from '../../../engine/decimal';
import { unavailability } from '../../../engine/selection/availability';
import { applyScreen } from '../../../engine/selection/screens';
import { selectionDayOf } from '../../../engine/selection/selection-day';
import { store } from '../../../engine/stored';
import { formatMoney } from '../../../wording/actions';
import type { ExtraordinaryFigures } from '../../../wording/announcements/facts';
import { weightChangeTable } from '../../../wording/announcements/layout';
import { formatDay, formatNumber } from '../../../wording/format';
import { screenFailure } from '../../../wording/screens';
import { conflict, invalid } from '../../base/errors';
import { shortNotice } from '../../deciding/dated-kind';
import { levelEffect, levelsShown } from '../../deciding/level-effects';
import type { Prepared } from '../../deciding/propose';
import { projectedTo } from '../../record/indices/projection';
import type { StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { longHaltsOf } from '../halt/halts-of';
import { extraordinaryKind } from './kind';
import {
  afterNextClose,
  checkAvailable,
  checkDiscretion,
  projectedFor,
  weightedByRules,
  weightsOf,
} from './trying-changes';

export type ExtraordinaryRequest =
  | { event: 'remove'; day: Day; id: string; price?: string }
  | { event: 'succeed' | 'relist'; day: Day; id: string; price?: string; successor: string }
  | { event: 'admit'; day: Day; id: string };

/** The present components and the newcomer, weighted by the rules on the last close. The committee's vote stands for the theme screen. */
function admission(
  basket: Basket,
  held: readonly string[],
  lastClose: Day,
  { id, day }: { id: string; day: Day },
): ExtraordinaryChange {
  const { rulebook, market } = basket;
  if (rulebook.kind !== 'basket') throw invalid("Put it on the committee's list instead.");
  const on = selectionDayOf(basket, lastClose);
  const listing = market.listing(id);
  for (const screen of rulebook.selection.screens.filter(({ type }) => type !== 'theme')) {
    const check = applyScreen(on, screen, listing, false);
    if (!check.passed)
      throw invalid(
        `${listing.security.name} does not pass the screens. ${screenFailure(screen, store(check), false, rulebook.currency)}`,
      );
  }
  const ids = [...held.filter((each) => !unavailability(lastClose, market.listing(each))), id];
  return { kind: 'reweight', day, targets: weightedByRules(on, rulebook, ids, held) };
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
  // The rule on halts asks for a removal, also of a committee that has no discretion of its own.
  const isHalted = event === 'remove' && (await longHaltsOf(index)).some((halt) => halt.id === id);
  if (!isHalted) checkDiscretion(index, event);
  const stored = await loadMarket();
  const without = await projectedFor(index, stored, day);
  const [{ basket }] = without;
  const { market } = basket;
  const lastClose = index.lastDay ?? day;
  const { holdings, staying } = afterNextClose(without[0]);
  const held = holdings.map((holding) => holding.id);
  const newcomer = event === 'admit' ? id : event === 'remove' ? undefined : request.successor;
  const nameOf = (each: string): string => market.listing(each).security.name;

  checkNotDecided(basket, day, [id, newcomer]);
  const exit = event === 'admit' ? undefined : market.listing(id).exitBy(day);
  if (exit && basket.rulebook.exits === 'remove')
    throw invalid(`The rules remove ${nameOf(id)} at the open of ${formatDay(exit.ex_date)}. Choose the day before.`);

  if (event !== 'admit' && !held.includes(id))
    throw invalid(`${nameOf(id)} is not a component at the close of ${formatDay(day)}.`);
  if (newcomer && held.includes(newcomer)) throw invalid(`${nameOf(newcomer)} is a component already.`);
  if (newcomer) checkAvailable(basket, newcomer, lastClose, day);
  const price = event === 'admit' ? undefined : request.price;
  const change =
    event === 'admit'
      ? admission(basket, staying, lastClose, request)
      : { kind: 'remove' as const, day, id, price, successor: newcomer };
  const at = price === undefined ? '' : `, at ${formatMoney(market.listing(id).priceCurrency(day), price)}`;
  const heir = newcomer && nameOf(newcomer);
  const [what, how] = {
    remove: [
      `${nameOf(id)} is removed`,
      price && dec(price).isZero() ? at : `${at}. Its worth goes to the other components in proportion`,
    ],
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
  const warnings = shortNotice(index, basket.calendar, basket.calendar.shift(day, 1));
  const announced: ExtraordinaryFigures = {
    kind: 'extraordinary',
    event,
    day,
    weights: weightsOf(without[0], withIt[0]),
    weightsDay: basket.market.lastPriceDayBy(day) ?? lastClose,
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
