import { partsOfKind, underlyingsOf, type LevelKind } from '../engine/rulebook/family';
import { isBasket } from '../engine/rulebook/kind';
import type {
  BasketRulebook,
  Discretion,
  OverlayRulebook,
  Recurrence,
  Rulebook,
  RuledRulebook,
} from '../engine/rulebook/schema';
import type { Factor, PickRule, RankRule } from '../engine/rulebook/selection-schema';
import { rankingName } from './candidate';
import {
  capitalised,
  exact,
  formatDay,
  formatNumber,
  formatPercent,
  listed,
  MONTH_NAMES,
  plural,
  spelledOut,
} from './format';
import { describeLimit } from './limits';
import { groupingName, measureName } from './measures';
import { screenRule } from './screens';

export interface Paragraph {
  heading: string;
  text: string;
}

const VARIANT_NAMES = {
  PR: 'Price return',
  NTR: 'Net total return',
  GTR: 'Gross total return',
  ER: 'Excess return',
};

/** An overlay's one level is an excess return, unless its rules make it another. */
export function variantName(rulebook: Rulebook, kind: LevelKind): string {
  const { variant, currency } = partsOfKind(kind);
  if (rulebook.kind === 'fixed-exposure') return 'Level';
  if (rulebook.kind === 'volatility-target' && rulebook.return) return 'Total return';
  const isOneOfSeveral = isBasket(rulebook) && !!rulebook.currencies?.length;
  return `${VARIANT_NAMES[variant ?? 'ER']}${isOneOfSeveral ? `, ${currency ?? rulebook.currency}` : ''}`;
}

export const DISCRETION: Record<Discretion, string> = {
  'amend-review': 'add or leave out a company at a review',
  'act-on-exits': 'act on an exit',
  'name-successor': 'name a successor',
  'admit-ipo': 'admit a new listing early',
  'change-listing': 'move a component to another listing',
  recompose: 'set a whole new composition',
};

export const describeGuideline = ({ title, owner }: { title: string; owner: string }): string =>
  `Not official. These are our own levels under our reading of “${title}”. We are not affiliated with ${owner}.`;

/** What must stand beside levels that could be taken for another administrator's. */
export const notOfficial = ({ guideline }: Rulebook): string | undefined => guideline && describeGuideline(guideline);

const sentences = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');

function dayRule(day: Recurrence['day']): string {
  if (day === 'last') return 'the last calculation day';
  return typeof day === 'number'
    ? `day ${day}`
    : `the ${['first', 'second', 'third', 'fourth'][day.nth - 1] ?? 'last'} ${capitalised(day.weekday)}`;
}

const monthNames = (months: readonly number[]): string => listed(months.map((month) => MONTH_NAMES[month - 1]));

const recurring = ({ months, day }: Recurrence): string =>
  `${dayRule(day)} of ${months.length === 12 ? 'each month' : monthNames(months)}`;

function selectionDay({ day, monthsBefore = 0, daysBefore = 0 }: RuledRulebook['schedule']['selection']): string {
  if (!day) return `Selection is ${plural(daysBefore, 'calculation day')} before.`;
  return `Selection is on ${dayRule(day)} of ${monthsBefore === 0 ? 'that month' : monthsBefore === 1 ? 'the month before' : `the month that is ${monthsBefore} months before`}.`;
}

function picked({ count, share, coverage, minCount, maxPer, perCategory }: PickRule, rank: RankRule): string {
  const by = `by ${rankingName(rank)}`;
  const each = perCategory ? ` in each of ${listed(perCategory.map(spelledOut))}` : '';
  return sentences(
    coverage
      ? `The best ${by} are selected${each} until they cover ${formatPercent(coverage.target)} of the ${measureName(coverage.of)}.`
      : (count ?? share)
        ? `The best ${share ? formatPercent(share) : count} ${by} are selected${each}.`
        : `They are taken in order ${by}.`,
    (coverage?.always ?? coverage?.keepUpTo) &&
      coverage &&
      `Those within the first ${formatPercent(coverage.always ?? coverage.target)} are always in; after them, current components within ${formatPercent(coverage.keepUpTo ?? coverage.target)} come first.`,
    !!minCount && `At least ${minCount} are selected.`,
    maxPer && `No ${groupingName(maxPer.per)} has more than ${maxPer.count}.`,
  );
}

function schedule({ schedule, rebalance }: RuledRulebook): string {
  const roll = {
    following: 'or the next calculation day',
    preceding: 'or the calculation day before',
    components: "or the next day that is a full one on every component's exchange",
  }[schedule.roll];
  const method = {
    weights: "The weights are set at the rebalance day's close.",
    phased: `The change is phased in over ${'days' in rebalance ? rebalance.days : 1} days${'steps' in rebalance && rebalance.steps ? ", each after the first being a full one on every component's exchange" : ''}.`,
    'fixed-shares': 'The shares are fixed on the selection day.',
    'float-shares': "The index shares are the selection day's float shares.",
  }[rebalance.method];
  return sentences(
    `The index is rebalanced on ${recurring(schedule)}${schedule.day === 'last' && schedule.roll !== 'components' ? '' : `, ${roll}`}.`,
    schedule.reweightMonths &&
      `On that day of ${monthNames(schedule.reweightMonths)} the components stay, and only their weights are set again.`,
    selectionDay(schedule.selection),
    method,
    !exact(rebalance.cost).isZero() && `A cost of ${formatPercent(rebalance.cost)} applies to the weight traded.`,
  );
}

const factorParts = (factor: Factor): string =>
  listed(
    [
      factor.sectorRelativeValue && `${factor.sectorRelativeValue.ratios.length} value ratios against the sector`,
      factor.piotroski && 'the Piotroski score',
      factor.merton && "Merton's distance to default",
    ].filter((part) => part !== undefined),
  );

function selection({ selection: { screens, onePerIssuer, volatility, rank, pick }, currency }: RuledRulebook): string {
  const factors = rank?.by === 'factors' ? rank : undefined;
  return sentences(
    screens.length > 0
      ? `The pool is every company that meets all of these: ${screens.map((screen) => screenRule(screen, currency)).join('; ')}.`
      : 'The pool is every security with a share count and a recent close.',
    onePerIssuer && `Of a company's lines, the one with the highest ${measureName(onePerIssuer)} stands for it.`,
    volatility &&
      `Only the calmer part stays: decile ${volatility.minDecile} or better by volatility over ${listed(volatility.windows.map(String))} days.`,
    ...Object.entries(factors?.factors ?? {}).map(
      ([name, factor]) => `${capitalised(name)} is measured by ${factorParts(factor)}.`,
    ),
    factors?.tilt &&
      `A factor that has led by more than ${formatNumber(exact(factors.tilt.lead).times(100))} points since the last selection weighs ${formatPercent(factors.tilt.leaderWeight)}.`,
    pick && rank ? picked(pick, rank) : 'All of them are selected.',
    pick?.buffer &&
      `The best ${pick.buffer.always} are always in; after them, current components ranked up to ${pick.buffer.keepUpTo} come first.`,
  );
}

function weighting({ weighting, currency }: RuledRulebook): string {
  const basis =
    weighting.by === 'rank'
      ? `by rank: ${listed(weighting.weights.map((weight) => formatPercent(weight)))}`
      : weighting.by === 'equal'
        ? 'equally'
        : `by ${measureName(weighting.by === 'measure' ? weighting.of : weighting.by)}`;
  return sentences(
    `Components are weighted ${basis}.`,
    ...weighting.caps.map(
      ({ limit, unless }) =>
        `A weight is capped at ${formatPercent(limit)}${unless ? `, except with ${listed(unless.map((screen) => screenRule(screen, currency)))}` : ''}.`,
    ),
    ...(weighting.limits ?? []).map(describeLimit),
    weighting.floor && `No component has less than ${formatPercent(weighting.floor)}.`,
    weighting.caps.length + (weighting.limits?.length ?? 0) > 0 &&
      `The excess goes to the others ${weighting.excess === 'equal' ? 'in equal parts' : 'in proportion'}.`,
  );
}

const events = ({
  formula,
  reinvest,
  exits,
  exitPrice,
  halts,
  spinOffs,
  fxRoute,
  termination,
  ...rest
}: BasketRulebook): string =>
  sentences(
    formula === 'divisor'
      ? 'Cash that the index counts is reinvested across all components, through the divisor.'
      : 'Cash that the index counts is reinvested in the company that paid it.',
    reinvest && 'An ordinary dividend is reinvested at the close of its ex-date.',
    `A company that is taken over, delisted or insolvent ${exits === 'freeze' ? 'stays until the next rebalance' : 'leaves at once'}.`,
    rest.kind === 'basket' &&
      rest.replacement &&
      'The best-ranked company of the last review that is not held takes its worth.',
    exits === 'freeze' && exitPrice && "It counts at its market price of the event's date, whatever the offer.",
    fxRoute && "A cross rate takes the place of a pair's own quote where it is newer.",
    spinOffs && `A spun-off company leaves after ${plural(spinOffs.removeAfter, 'day')} with a close.`,
    halts &&
      `The committee looks at a component after every ${plural(halts.reviewEvery, 'open day')} without a close, and must decide on its removal after ${halts.removeAfter}.`,
    termination &&
      `The index ends if ${termination.rebalances} rebalances in a row have fewer than ${termination.fewerThan} names.`,
  );

function strategy(rulebook: OverlayRulebook, names: readonly string[]): string {
  if (rulebook.kind === 'long-short')
    return `The index holds ${listed(rulebook.legs.map(({ weight }, i) => `${formatPercent(weight)} of ${names[i]}`))}. These weights are reset on ${recurring(rulebook.reset)}, from the levels of ${plural(rulebook.reset.lag, 'calculation day')} before.`;
  const carry = rulebook.decimals.carry && 'Each day builds on the published level.';
  if (rulebook.kind === 'volatility-target')
    return sentences(
      `The index holds ${names[0]} with an exposure of ${formatPercent(rulebook.target)} over its realised volatility, and at most ${formatPercent(rulebook.maxExposure)}. Volatility is the largest over ${listed(rulebook.windows.map(String))} days.`,
      !!rulebook.lag && `A day's return goes by the volatility of ${plural(rulebook.lag, 'calculation day')} before.`,
      carry,
    );
  const { exposure, underlying, currency, points } = rulebook;
  return sentences(
    underlying && exposure !== '0'
      ? `The index holds ${names[0]} with an exposure of ${formatPercent(exposure)}, which is reset every day.`
      : 'The index holds only cash.',
    underlying &&
      ('index' in underlying || underlying.currency) &&
      `The underlying counts in ${currency}, at each day's rate where it has another currency.`,
    points && `It is lowered by ${formatNumber(points)} index points a year.`,
    carry,
    'A level of 0 ends the index.',
  );
}

function overlay(rulebook: OverlayRulebook, nameOf: (id: string) => string): Paragraph[] {
  const names = underlyingsOf(rulebook).map((underlying) =>
    'series' in underlying
      ? `the series ${underlying.series}`
      : `the ${nameOf(underlying.index)}${underlying.variant ? ` (${VARIANT_NAMES[underlying.variant].toLowerCase()})` : rulebook.kind === 'fixed-exposure' ? ' (its first variant)' : ''}`,
  );
  const { rate, fees, dayCount } = rulebook;
  const charges = Object.entries(fees).map(([name, fee]) => `a ${name} of ${formatPercent(fee)}`);
  const costs = sentences(
    rate
      ? `${rulebook.kind === 'fixed-exposure' || ('return' in rulebook && rulebook.return) ? 'What is not invested earns, and what is borrowed costs,' : 'Positions are financed at'} ${rate.series}${rate.spread ? ` plus ${formatPercent(rate.spread)}` : ''}.`
      : 'No interest is earned or paid.',
    rate?.successor &&
      `After ${formatDay(rate.successor.after)} the rate is ${rate.successor.series} plus ${formatPercent(rate.successor.spread)}.`,
    charges.length > 0 && `The index deducts ${listed(charges)} a year.`,
    `Interest and fees count ${dayCount.replace('/', ' days over ')}.`,
  );
  return [
    { heading: 'Strategy', text: strategy(rulebook, names) },
    { heading: 'Financing and fees', text: costs },
  ];
}

/** Who decides a change of rules. */
export const amendedBy = ({ committee: { amendments, name } }: Rulebook): string =>
  amendments === 'committee' ? `the ${name}` : amendments ? 'a majority of oversight' : 'oversight';

/** The rulebook in plain words. `nameOf` gives the name of an index that it is built on. */
export function describeRulebook(rulebook: Rulebook, nameOf: (id: string) => string): Paragraph[] {
  const { committee, start, currency, calendar } = rulebook;
  const rules: Paragraph[] = !isBasket(rulebook)
    ? overlay(rulebook, nameOf)
    : [
        ...(rulebook.kind === 'basket'
          ? [
              { heading: 'Selection', text: selection(rulebook) },
              { heading: 'Weighting', text: weighting(rulebook) },
              { heading: 'Reviews', text: schedule(rulebook) },
            ]
          : [
              {
                heading: 'Selection',
                text: "The components are the committee's own list, set at the close of the list's date.",
              },
            ]),
        { heading: 'Corporate actions', text: events(rulebook) },
      ];
  const days = calendar === 'WEEKDAYS' ? 'every weekday' : `each day that ${calendar} is open`;
  return [
    {
      heading: 'Calculation',
      text: `The index started at ${formatNumber(start.level)} on ${formatDay(start.date)}. It is calculated in ${currency} on ${days}, to ${plural(rulebook.decimals.level, 'decimal')}.${isBasket(rulebook) && rulebook.currencies?.length ? ` The same composition is also published in ${listed(rulebook.currencies)}, at each day's exchange rate and with no hedge.` : ''}`,
    },
    ...rules,
    {
      heading: 'Decisions',
      text: sentences(
        `The ${committee.name} decides ${committee.rule === 'unanimous' ? 'unanimously' : 'by majority'}, with at least ${plural(committee.quorum, 'approval')}.`,
        committee.discretion.length > 0
          ? `It may ${listed(
              committee.discretion.map((each) => DISCRETION[each]),
              'or',
            )}.`
          : 'It has no discretion to depart from the rules.',
        committee.amendments && `A change of rules is decided by ${amendedBy(rulebook)}.`,
      ),
    },
  ];
}
