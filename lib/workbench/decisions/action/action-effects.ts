import { basketOf, type Basket } from '../../../engine/basket/basket';
import { nextOpen, openingPrice, type NextOpen } from '../../../engine/basket/next-open';
import type { BasketState } from '../../../engine/basket/state';
import type { Day } from '../../../engine/day';
import { dec, sum, timesFraction, ZERO, type Dec } from '../../../engine/decimal';
import { isExit } from '../../../engine/market/listing';
import { Market } from '../../../engine/market/market';
import type { ActionRow } from '../../../engine/market/rows';
import { store } from '../../../engine/stored';
import { describeAdjustment } from '../../../wording/actions';
import { formatDay, formatNumber } from '../../../wording/format';
import type { SheetTable } from '../../../wording/sheet';
import { basketsBefore } from '../../record/indices/replay';
import { findIndices } from '../../record/indices/stored-index';
import { actionKey } from '../../record/market/new-rows';

type Effect = SheetTable['rows'][number];

const pair = (
  key: string,
  header: string,
  column: Omit<SheetTable['columns'][number], 'key' | 'header'>,
): SheetTable['columns'] =>
  ['before', 'after'].map((when) => ({ key: `${key}-${when}`, header: `${header} ${when}`, ...column }));

const COLUMNS: SheetTable['columns'] = [
  { key: 'index', header: 'Index' },
  { key: 'formula', header: 'Formula', beneath: true },
  ...pair('price', 'Price', { kind: 'number' }),
  ...pair('shares', 'Shares', { kind: 'number' }),
  ...pair('divisor', 'Divisor', { kind: 'number' }),
  ...pair('weight', 'Weight', { kind: 'percent', decimals: 3 }),
];

const short = (value: Dec): string => value.toDecimalPlaces(6).toFixed();

/** A security's price, shares and weight at an open. */
function standing(basket: Basket, open: NextOpen, id: string): { price: Dec; shares: Dec; weight: Dec } {
  const { market, pricing } = basket;
  const values = open.holdings.map((holding) =>
    timesFraction(
      holding.shares.times(openingPrice(basket, open, holding.id)),
      pricing.factor(market.listing(holding.id), open.afterClose.day),
    ),
  );
  const at = open.holdings.findIndex((holding) => holding.id === id);
  return {
    price: openingPrice(basket, open, id),
    shares: open.holdings[at]?.shares ?? ZERO,
    weight: at < 0 ? ZERO : values[at].div(sum(values)),
  };
}

/** The next open without the action and with it. One that is further off is tried as if it came then, at the last close's prices. */
function effectOn(
  real: Basket,
  state: BasketState,
  action: ActionRow,
  others: readonly ActionRow[],
): Effect | undefined {
  const { rulebook, variant, decisions, market } = real;
  const { id } = action;
  const next = real.calendar.shift(state.day, 1);
  const moved = action.ex_date > next ? { ...action, ex_date: next } : action;
  const [without, withIt] = [others, [...others, moved]].map((actions) =>
    basketOf(rulebook, new Market({ ...market.data, actions }), { variant, decisions }),
  );
  const openWithout = nextOpen(without, state);
  const held = openWithout.holdings.some((holding) => holding.id === id);
  const joining = [...state.plans, ...(decisions?.approved ?? [])].find(
    (plan) => plan.rebalanceDay >= state.day && plan.targets.some((target) => target.id === id),
  );
  if (!held && !joining) return undefined;

  const index = `${rulebook.name}, ${variant}`;
  if (!held) {
    const price = without.valuation.price(market.listing(id), state.day);
    const after = isExit(moved)
      ? undefined
      : withIt.pricing.moved(
          price,
          withIt.market
            .listing(id)
            .actions.between(state.day, next)
            .filter((each) => each === moved),
        );
    const outcome = after
      ? 'Its target weight stays, and shares that are fixed already follow the action.'
      : 'An exit before then drops it, and the other weights are scaled up.';
    return {
      index,
      formula: `It is about to join, at the close of ${formatDay(joining?.rebalanceDay ?? next)}. ${outcome}`,
      'price-before': short(price),
      'price-after': after && short(after),
    };
  }

  const open = nextOpen(withIt, state);
  const [before, after] = [standing(without, openWithout, id), standing(withIt, open, id)];
  const frozen = isExit(moved) && rulebook.exits === 'freeze';
  if (frozen) after.price = withIt.valuation.exitPrice(moved) ?? after.price;
  const adjustment = open.adjustments.find((each) => each.action === moved);
  const hasDivisor = rulebook.formula === 'divisor';
  const worth = withIt.valuation.worth(open.afterClose.holdings, state.day);
  const paid = worth.times(dec(1).minus(open.divisor.div(openWithout.divisor)));
  const formula = [
    adjustment
      ? describeAdjustment(store(adjustment), rulebook.formula)
      : frozen
        ? 'It stays at this price until the next rebalance.'
        : 'It leaves at the open, and its worth goes to the others.',
    hasDivisor &&
      adjustment &&
      !paid.isZero() &&
      `Divisor: ${formatNumber(short(openWithout.divisor))} × (${formatNumber(worth, 2)} ${paid.lt(0) ? '+' : '−'} ${formatNumber(paid.abs(), 2)}) / ${formatNumber(worth, 2)}.`,
  ];
  const columns = (when: string, { price, shares, weight }: typeof before, divisor: Dec): Effect => ({
    [`price-${when}`]: short(price),
    [`shares-${when}`]: short(shares),
    [`divisor-${when}`]: hasDivisor ? divisor.toFixed() : undefined,
    [`weight-${when}`]: weight.toFixed(),
  });
  return {
    index,
    formula: formula.filter(Boolean).join(' '),
    ...columns('before', before, openWithout.divisor),
    ...columns('after', after, open.divisor),
  };
}

/** What an action does to every index and variant that holds the security or is about to, and the latest working day among them. */
export async function actionEffects(
  market: Market,
  action: ActionRow,
  replaces?: ActionRow,
): Promise<{ table: SheetTable; today?: Day }> {
  const gone = new Set([actionKey(action), actionKey(replaces ?? action)]);
  const others = (market.data.actions ?? []).filter((other) => !gone.has(actionKey(other)));
  const rows: Effect[] = [];
  let today: Day | undefined;
  for (const index of await findIndices({ run: { status: { not: 'ended' } } })) {
    const effects = (await basketsBefore(index, market, action.ex_date))
      .map(({ basket, state }) => effectOn(basket, state, action, others))
      .filter((effect) => effect !== undefined);
    rows.push(...effects);
    if (effects.length > 0 && index.workingDay > (today ?? '')) today = index.workingDay;
  }
  const hint =
    rows.length > 0
      ? 'At the last close before the ex-date that each index has.'
      : 'No index holds this security, or is about to.';
  return { table: { title: 'Effect on each index', hint, columns: COLUMNS, rows }, today };
}
