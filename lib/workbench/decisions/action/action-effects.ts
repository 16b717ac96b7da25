import type { Basket } from '../../../engine/basket/basket';
import { nextOpen, openingPrice, type NextOpen } from '../../../engine/basket/next-open';
import type { Adjustment } from '../../../engine/basket/open';
import type { Holding } from '../../../engine/basket/state';
import { Calculator } from '../../../engine/calculator';
import { cached } from '../../../engine/collections';
import { addDays, earlier, type Day } from '../../../engine/day';
import { sum, timesFraction, ZERO, type Dec } from '../../../engine/decimal';
import { CalculationError } from '../../../engine/errors';
import { isExit, isPriceAction } from '../../../engine/market/listing';
import { Market } from '../../../engine/market/market';
import type { ActionRow } from '../../../engine/market/rows';
import { store } from '../../../engine/stored';
import type { TypedPrice } from '../../../quality/guard/account';
import { describeAdjustment, formatMoney, TREATMENT_SENTENCES, treatmentOf } from '../../../wording/actions';
import { formatDay, formatNumber, formatPercent } from '../../../wording/format';
import type { SheetTable } from '../../../wording/sheet';
import { invalid } from '../../base/errors';
import { levelEffect, levelsShown, onEachHolder, type LevelEffect } from '../../deciding/level-effects';
import type { Projected } from '../../record/indices/projection';
import type { StoredMarket } from '../../record/market/market-state';
import { actionKey } from '../../record/market/new-rows';

type Effect = SheetTable['rows'][number];

const pair = (
  key: string,
  header: string,
  column: Omit<SheetTable['columns'][number], 'key' | 'header'>,
): SheetTable['columns'] =>
  ['before', 'after'].map((when) => ({ key: `${key}-${when}`, header: `${header} ${when}`, ...column }));

/** The level and the weights lead, and the workings open from each row. */
const COLUMNS: SheetTable['columns'] = [
  { key: 'index', header: 'Index' },
  { key: 'company', header: 'Company', beneath: true },
  ...pair('level', 'Level', { kind: 'number', padded: true, main: true }),
  ...pair('weight', 'Weight', { kind: 'percent', decimals: 3, main: true }),
  ...pair('price', 'Price', { kind: 'number', detail: true }),
  ...pair('shares', 'Shares', { kind: 'number', detail: true }),
  ...pair('divisor', 'Divisor', { kind: 'number', detail: true }),
  { key: 'formula', header: 'Formula', kind: 'prose', detail: true },
];

const short = (value: Dec): string => value.toDecimalPlaces(6).toFixed();

/** A security's price, shares and weight at an open. `frozenAt` is the price that its exit sets. */
function standing(
  basket: Basket,
  open: NextOpen,
  id: string,
  frozenAt?: Dec,
): { price: Dec; shares: Dec; weight: Dec } {
  const { market, pricing } = basket;
  const priceOf = (holding: Holding): Dec => (holding.id === id && frozenAt) || openingPrice(basket, open, holding);
  const values = open.holdings.map((holding) =>
    timesFraction(
      holding.shares.times(priceOf(holding)),
      pricing.factor(market.listing(holding.id), open.afterClose.day),
    ),
  );
  const at = open.holdings.findIndex((holding) => holding.id === id);
  return {
    price: priceOf(open.holdings[at] ?? { id, shares: ZERO }),
    shares: open.holdings[at]?.shares ?? ZERO,
    weight: at < 0 ? ZERO : values[at].div(sum(values)),
  };
}

/** How an offer of shares comes to its price, and what its buyer gains where that is a component. */
function offerNotes(without: Basket, withIt: Basket, [before, after]: [NextOpen, NextOpen], exit: ActionRow): string[] {
  const { other_id: buyer, ratio, amount, price } = exit;
  const worth = withIt.valuation.exitPrice(exit);
  const paidIn = after.removals.find((each) => each.exit.id === exit.id)?.paidIn;
  const weights =
    paidIn &&
    [standing(without, before, paidIn.id), standing(withIt, after, paidIn.id)].map(({ weight }) =>
      formatPercent(weight, 2),
    );
  return [
    ...(worth && buyer && ratio && amount && !price
      ? [
          `Price: ${short(worth.minus(withIt.valuation.sharesOffered(exit)))} in cash + ${short(withIt.valuation.sharesOffered(exit))} in shares = ${short(worth)}.`,
        ]
      : []),
    ...(paidIn && weights
      ? [
          `The buyer, ${withIt.market.listing(paidIn.id).security.name}, gains the shares that are offered, and goes from ${weights[0]} to ${weights[1]}. No cap is applied.`,
        ]
      : []),
  ];
}

/** An offer of shares alone sets no price, so a slip in its ratio would show nowhere else. */
function offerWarning({ market, valuation }: Basket, exit: ActionRow, price: Dec): string | undefined {
  const buyer = market.find(exit.other_id ?? '');
  if (!isExit(exit) || !exit.ratio || (exit.amount ?? exit.price) || !buyer?.firstCloseDay) return undefined;
  const [worth, currency] = [
    valuation.sharesOffered(exit),
    market.listing(exit.id).priceCurrency(addDays(exit.ex_date, -1)),
  ];
  return worth.minus(price).abs().gt(price.div(4))
    ? `The shares that are offered are worth ${formatMoney(currency, worth.toDecimalPlaces(2))}, against a market price of ${formatMoney(currency, price.toDecimalPlaces(2))}. Check the ratio. With no cash and no price in the offer, the company counts at its market price.`
    : undefined;
}

/** The divisor's step at the open, with the cash of each action that is paid then. */
function divisorFormula({ market, pricing, valuation }: Basket, open: NextOpen, own: Adjustment): string | undefined {
  const { holdings, day, divisor } = open.afterClose;
  const cashOf = ({ action, shares, countedCash, atClose }: Adjustment): Dec =>
    atClose ? ZERO : timesFraction(shares.before.times(countedCash), pricing.factor(market.listing(action.id), day));
  const [paid, others] = [cashOf(own), sum(open.adjustments.filter((each) => each !== own).map(cashOf))];
  if (paid.isZero()) return undefined;
  const less = (cash: Dec): string => ` ${cash.lt(0) ? '+' : '−'} ${formatNumber(cash.abs(), 2)}`;
  const worth = formatNumber(valuation.worth(holdings, day), 2);
  return `Divisor: ${formatNumber(short(divisor))} × (${worth}${less(paid)}${others.isZero() ? '' : `${less(others)} for the day's other actions`}) / ${worth}${open.removals.length > 0 ? ", before the day's exits" : ''}.`;
}

/** The open of its ex-date, without the action and with it. `marketWith` adds an action to the index's market. */
function effectOn(
  projected: Projected,
  action: ActionRow,
  marketWith: (action: ActionRow) => Market,
): { rows: Effect[]; level?: LevelEffect; warning?: string } | undefined {
  const { basket: without, state } = projected;
  const { rulebook, variant, currency, decisions, market } = without;
  // A version in a further currency has the same shares, and moves in step.
  if (currency) return undefined;
  const { id } = action;
  const next = without.calendar.shift(state.day, 1);
  const moved = action.ex_date > next ? { ...action, ex_date: next } : action;
  const calculator = new Calculator(rulebook, marketWith(moved), { variant, decisions });
  const withIt = calculator.basket as Basket;
  const openWithout = nextOpen(without, state);
  const held = openWithout.holdings.some((holding) => holding.id === id);
  const joining = [...state.plans, ...(decisions?.approved ?? [])].find(
    (plan) => plan.rebalanceDay >= state.day && plan.targets.some((target) => target.id === id),
  );
  if (!held && !joining) return undefined;

  const index = `${rulebook.name}, ${variant}`;
  const nameOf = (company: string): string => market.listing(company).security.name;
  if (!held) {
    const price = without.valuation.price(market.listing(id), state.day);
    const after = isExit(moved)
      ? undefined
      : withIt.pricing.moved(
          price,
          withIt.market
            .listing(id)
            .actions.between(state.day, next)
            .filter((each) => actionKey(each) === actionKey(moved)),
        );
    const outcome = after
      ? 'Its target weight stays, and shares that are fixed already follow the action.'
      : 'An exit before then drops it, and the other weights are scaled up.';
    const formula = `It is about to join, at the close of ${formatDay(joining?.rebalanceDay ?? next)}. ${outcome}`;
    return {
      rows: [
        {
          index,
          company: `${nameOf(id)}, which is about to join`,
          formula,
          'price-before': short(price),
          'price-after': after && short(after),
        },
      ],
    };
  }

  const open = nextOpen(withIt, state);
  const frozen = (isExit(moved) || moved.type === 'takeover_bid') && rulebook.exits === 'freeze';
  const before = standing(without, openWithout, id);
  const after = standing(
    withIt,
    open,
    id,
    frozen && moved.type !== 'insolvency' ? withIt.valuation.exitPrice(moved) : undefined,
  );
  const adjustment = open.adjustments.find((each) => actionKey(each.action) === actionKey(moved));
  const hasDivisor = rulebook.formula === 'divisor';

  const formula = [
    adjustment
      ? describeAdjustment(store(adjustment), rulebook.formula)
      : isPriceAction(moved)
        ? 'It has no effect: the company has left the market by then.'
        : TREATMENT_SENTENCES[treatmentOf(moved, rulebook)],
    ...(isExit(moved) ? offerNotes(without, withIt, [openWithout, open], moved) : []),
    hasDivisor && adjustment && divisorFormula(withIt, open, adjustment),
  ];
  const columns = (when: string, { price, shares, weight }: typeof before, divisor?: Dec): Effect => ({
    [`price-${when}`]: short(price),
    [`shares-${when}`]: short(shares),
    [`divisor-${when}`]: hasDivisor ? divisor?.toFixed() : undefined,
    [`weight-${when}`]: weight.toFixed(),
  });
  const level = levelEffect(projected, { calculator, state }, id);
  const buyer = isExit(moved) ? openWithout.holdings.find((holding) => holding.id === moved.other_id)?.id : undefined;
  const heir = open.removals.find(({ exit }) => exit.id === id)?.replacedBy?.id;
  const second = heir ?? buyer ?? adjustment?.joins?.id;
  const warning = offerWarning(withIt, moved, before.price);
  const own = {
    index,
    company: nameOf(id),
    formula: formula.filter(Boolean).join(' '),
    'level-before': level.before,
    'level-after': level.after,
    ...columns('before', before, openWithout.divisor),
    ...columns('after', after, open.divisor),
  };
  if (!second) return { rows: [own], level, warning };
  const wasHeld = openWithout.holdings.some((holding) => holding.id === second);
  const other = {
    index,
    company: `${nameOf(second)}, ${heir ? 'which replaces it' : buyer ? 'the buyer' : 'which is spun off'}`,
    ...(wasHeld ? columns('before', standing(without, openWithout, second)) : { 'weight-before': '0' }),
    ...columns('after', standing(withIt, open, second)),
  };
  return { rows: [own, other], level, warning };
}

/** An action is tried on the next open, whatever its ex-date. Its refusal must speak of the date that was typed. */
function asTyped<T>({ ex_date }: ActionRow, { basket, state }: Projected, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CalculationError)) throw error;
    const tried = earlier(ex_date, basket.calendar.shift(state.day, 1));
    throw invalid(
      `In the ${basket.rulebook.name}, ${error.problem.replaceAll(tried, formatDay(ex_date))}. ${error.remedy}.`,
    );
  }
}

export interface ActionEffects {
  tables: SheetTable[];
  warnings: string[];
  typed: TypedPrice[];
  /** The latest working day among the indices that it touches. */
  today?: Day;
}

/** What an action does to every index and variant that holds the security on its ex-date, or is about to. */
export async function actionEffects(
  stored: StoredMarket,
  action: ActionRow,
  replaces?: ActionRow,
): Promise<ActionEffects> {
  const { data } = stored.market;
  const gone = new Set([actionKey(action), actionKey(replaces ?? action)]);
  const without = {
    ...stored,
    market: new Market({ ...data, actions: data.actions?.filter((other) => !gone.has(actionKey(other))) }),
  };
  const markets = new Map<Market, Map<Day, Market>>();
  const adding = (market: Market) => (added: ActionRow) =>
    cached(
      cached(markets, market, () => new Map<Day, Market>()),
      added.ex_date,
      () => market.with({ actions: [...(market.data.actions ?? []), added] }),
    );
  const { results, warnings } = await onEachHolder(
    without,
    { id: action.id, day: action.ex_date },
    (variants, { workingDay }) =>
      variants
        .flatMap((each) => asTyped(action, each, () => effectOn(each, action, adding(each.basket.market))) ?? [])
        .map((effect) => ({ ...effect, workingDay })),
  );
  const levels = levelsShown(
    stored.market,
    results.flatMap(({ level }) => level ?? []),
  );
  const hint =
    results.length > 0
      ? 'On its ex-date, without it and with it, given all that is approved until then. Beyond the data, on the last prices. A row opens on its formulas.'
      : 'No index holds this security then, or is about to.';
  return {
    tables: [{ title: 'Effect on each index', hint, columns: COLUMNS, rows: results.flatMap(({ rows }) => rows) }],
    warnings: [...levels.warnings, ...new Set(results.flatMap(({ warning }) => warning ?? [])), ...warnings],
    typed: levels.typed,
    today: results
      .map(({ workingDay }) => workingDay)
      .sort()
      .at(-1),
  };
}
