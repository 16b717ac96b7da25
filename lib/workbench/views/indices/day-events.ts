import type { BasketDay } from '../../../engine/basket/advance';
import type { Basket } from '../../../engine/basket/basket';
import { rebalancedAt } from '../../../engine/basket/next-open';
import type { Rebalance } from '../../../engine/basket/rebalance';
import type { BasketState } from '../../../engine/basket/state';
import type { Position } from '../../../engine/basket/valuation';
import type { Calculator } from '../../../engine/calculator';
import { addDays, type Day } from '../../../engine/day';
import { majorCurrency } from '../../../engine/market/exchange-rates';
import type { FxRow } from '../../../engine/market/rows';
import { underlyingsOf } from '../../../engine/rulebook/family';
import { store } from '../../../engine/stored';
import {
  ACTION_NAMES,
  describeAdjustment,
  formatMoney,
  termsIn,
  TREATMENT_SENTENCES,
  treatmentOf,
} from '../../../wording/actions';
import { formatDay, formatNumber, formatPercent, listed, sentence } from '../../../wording/format';
import { dayPath, proposalPath, reviewPath } from '../../../wording/paths';
import { db, toDate } from '../../base/db';
import type { OverlayDay } from '../../record/indices/stored-days';
import { getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { Sources, type Source } from '../../record/market/row-sources';

/** Something that went into a level, with where it came from. */
export interface DayEvent {
  what: string;
  detail: string;
  source?: Source;
}

export async function basketEvents(
  index: StoredIndex,
  basket: Basket,
  result: BasketDay,
  held: readonly Position[],
  previous: BasketState | undefined,
  sources: Sources,
): Promise<DayEvent[]> {
  const { market, rulebook } = basket;
  const nameOf = (id: string): string => market.listing(id).security.name;
  const divisorStep = ({ before, after }: Rebalance['divisor']): string =>
    `The divisor went from ${formatNumber(before, rulebook.decimals.divisor ?? 6)} to ${formatNumber(after, rulebook.decimals.divisor ?? 6)}.`;
  const events: DayEvent[] = [];
  const { rebalance } = result;
  if (rebalance) {
    const { day, step, steps, dropped, traded, divisor, scheduledDay } = rebalance;
    const detail = [
      rulebook.formula === 'divisor' && divisorStep(divisor),
      traded && `The cost was charged on ${formatPercent(traded, 2)} traded.`,
      dropped.length > 0 && `Dropped first: ${sentence(listed(dropped.map(nameOf)))}`,
    ];
    const reviewed = await db().review.count({ where: { indexId: index.id, scheduledDay: toDate(scheduledDay) } });
    const source = reviewed
      ? { text: 'The approved review', path: reviewPath(index.id, scheduledDay, 'decision') }
      : { text: 'The rules alone' };
    events.push({
      what: `Rebalance at the close of ${formatDay(day)}${steps > 1 ? `, step ${step} of ${steps}` : ''}`,
      detail: detail.filter(Boolean).join(' ') || 'The index shares were set anew, with no change to the level.',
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

  for (const change of result.changes)
    if (change.kind === 'remove' && change.spunOff)
      events.push({
        what: `Spin-off removed: ${nameOf(change.id)}`,
        detail: `It left at the close of ${formatDay(change.day)}, and its worth went to the others.`,
        source: { text: 'The rules alone' },
      });

  if (previous && rulebook.formula === 'divisor') {
    const [before, after] = [
      rebalance?.divisor.after ?? previous.divisor,
      rebalancedAt(basket, previous).afterClose.divisor,
    ];
    if (!before.eq(after))
      events.push({
        what: `Extraordinary changes at the close of ${formatDay(previous.day)}`,
        detail: divisorStep({ before, after }),
      });
  }
  for (const { id } of held)
    for (const { date, old_currency, new_currency } of market
      .listing(id)
      .currencyChanges.between(previous?.day ?? result.day, result.day))
      events.push({
        what: `Quote currency: ${nameOf(id)}`,
        detail: `${new_currency} from ${formatDay(date)}, and ${old_currency} before.`,
        source: await sources.ofRow('currency_changes', [date, id]),
      });

  const exits = held.flatMap(({ id, frozen }) =>
    frozen ? (market.listing(id).exitBy(result.day) ?? market.listing(id).bids.at(result.day) ?? []) : [],
  );
  const actions = [
    ...result.adjustments.map((each) => ({
      action: each.action,
      effect: describeAdjustment(store(each), rulebook.formula),
    })),
    ...result.removals.map(({ exit, price, paidIn, replacedBy }) => ({
      action: exit,
      effect: `It left at the open, at ${formatMoney(market.listing(exit.id).priceCurrency(addDays(exit.ex_date, -1)), price)}.${paidIn ? ` Its buyer, ${market.listing(paidIn.id).security.name}, gained the shares that were offered.` : ''}${replacedBy ? ` ${nameOf(replacedBy.id)}, from the reserve list, took its worth.` : ''}`,
    })),
    ...exits.map((exit) => ({
      action: exit,
      effect: `Since ${formatDay(exit.ex_date)}: ${TREATMENT_SENTENCES[treatmentOf(exit, rulebook)]}`,
    })),
  ];
  for (const { action, effect } of actions) {
    const { id, type, ex_date, other_id } = action;
    events.push({
      what: `${ACTION_NAMES[type]}: ${nameOf(id)}`,
      detail: `${sentence(termsIn(market, action))} ${effect}`,
      source: await sources.ofRow('actions', [ex_date, id, type, other_id]),
    });
  }
  const currencies = new Set(held.map(({ id }) => majorCurrency(market.listing(id).priceCurrency(result.day))));
  const rows = [...currencies].flatMap((currency) => market.rates.rowsFor(currency, rulebook.currency, result.day));
  const toVersion = market.rates.rowsFor(rulebook.currency, basket.currency ?? rulebook.currency, result.day);
  return [...events, ...(await rateEvents([...rows, ...toVersion], sources))];
}

const rateEvents = (rows: readonly FxRow[], sources: Sources): Promise<DayEvent[]> =>
  Promise.all(
    [...new Set(rows)].map(async ({ date, base, quote, rate }) => ({
      what: `Exchange rate ${base}/${quote}`,
      detail: `${formatNumber(rate)}, of ${formatDay(date)}`,
      source: await sources.ofRow('fx', [date, base, quote]),
    })),
  );

export async function overlayEvents(
  { rulebook }: StoredIndex,
  overlay: OverlayDay,
  calculator: Calculator,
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
      const level = calculator.levelsOf(underlying.index, underlying.variant).levels.at(overlay.day)?.level ?? 0;
      const used =
        overlay.kind === 'long-short'
          ? overlay.legs[i].level
          : overlay.kind === 'volatility-target'
            ? overlay.underlying
            : level;
      const source = { text: 'Its published level', path: dayPath(underlying.index, overlay.day) };
      events.push({
        what: `Underlying: ${(await getIndex(underlying.index)).rulebook.name}`,
        detail: formatNumber(used),
        source,
      });
    }
  }
  events.push(...(await rateEvents(calculator.conversionRows(overlay.day), sources)));
  return overlay.move?.series && previousDay
    ? [...events, await ofSeries('Interest rate', overlay.move.series, previousDay)]
    : events;
}
