import { underlyingsOf, type LevelKind } from '../engine/rulebook/family';
import { isBasket } from '../engine/rulebook/kind';
import type {
  BasketRulebook,
  Discretion,
  OverlayRulebook,
  Recurrence,
  Rulebook,
  RuledRulebook,
} from '../engine/rulebook/schema';
import type { Factor } from '../engine/rulebook/selection-schema';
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
import { measureName, screenRule, SIZE_NAMES } from './screens';

export interface Paragraph {
  heading: string;
  text: string;
}

export const VARIANT_NAMES: Record<LevelKind, string> = {
  PR: 'Price return',
  NTR: 'Net total return',
  GTR: 'Gross total return',
  ER: 'Excess return',
};

const DISCRETION: Record<Discretion, string> = {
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

function recurring({ months, day }: Recurrence): string {
  const which =
    typeof day === 'number'
      ? `day ${day}`
      : `the ${['first', 'second', 'third', 'fourth'][day.nth - 1] ?? 'last'} ${capitalised(day.weekday)}`;
  return `${which} of ${months.length === 12 ? 'each month' : listed(months.map((month) => MONTH_NAMES[month - 1]))}`;
}

function schedule({ schedule, rebalance }: RuledRulebook): string {
  const roll = {
    following: 'or the next calculation day',
    preceding: 'or the calculation day before',
    components: "or the next day that is a full one on every component's exchange",
  }[schedule.roll];
  const method = {
    weights: "The weights are set at that day's close.",
    phased: `The change is phased in over ${'days' in rebalance ? rebalance.days : 1} days${'steps' in rebalance && rebalance.steps ? ", each after the first being a full one on every component's exchange" : ''}.`,
    'fixed-shares': 'The shares are fixed on the selection day.',
    'float-shares': "The index shares are the selection day's float shares.",
  }[rebalance.method];
  return sentences(
    `The index is rebalanced on ${recurring(schedule)}, ${roll}.`,
    `Selection is ${plural(schedule.selection.daysBefore, 'calculation day')} before.`,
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
    pick && rank
      ? `The best ${pick.count} by ${rankingName(rank)} are selected${pick.perCategory ? ` in each of ${listed(pick.perCategory.map(spelledOut))}` : ''}.`
      : 'All of them are selected.',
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
        : `by ${SIZE_NAMES[weighting.by]}`;
  return sentences(
    `Components are weighted ${basis}.`,
    ...weighting.caps.map(
      ({ limit, unless }) =>
        `A weight is capped at ${formatPercent(limit)}${unless ? `, except with ${listed(unless.map((screen) => screenRule(screen, currency)))}` : ''}.`,
    ),
    weighting.caps.length > 0 &&
      `The excess goes to the others ${weighting.excess === 'equal' ? 'in equal parts' : 'in proportion'}.`,
  );
}

const events = ({ formula, exits, exitPrice, halts, spinOffs, fxRoute, termination }: BasketRulebook): string =>
  sentences(
    formula === 'divisor'
      ? 'Cash that the index counts is reinvested across all components, through the divisor.'
      : 'Cash that the index counts is reinvested in the company that paid it.',
    `A company that is taken over, delisted or insolvent ${exits === 'freeze' ? 'stays until the next rebalance' : 'leaves at once'}.`,
    exits === 'freeze' && exitPrice && "It counts at its market price of the event's date, whatever the offer.",
    fxRoute && "A cross rate takes the place of a pair's own quote where it is newer.",
    spinOffs && `A spun-off company leaves after ${plural(spinOffs.removeAfter, 'day')} with a close.`,
    halts &&
      `The committee looks at a component after every ${plural(halts.reviewEvery, 'open day')} without a close, and must decide on its removal after ${halts.removeAfter}.`,
    termination &&
      `The index ends if ${termination.rebalances} rebalances in a row have fewer than ${termination.fewerThan} names.`,
  );

function overlay(rulebook: OverlayRulebook, nameOf: (id: string) => string): Paragraph[] {
  const names = underlyingsOf(rulebook).map((underlying) =>
    'series' in underlying ? `the series ${underlying.series}` : `the ${nameOf(underlying.index)}`,
  );
  const { rate, fees, dayCount } = rulebook;
  const strategy =
    rulebook.kind === 'volatility-target'
      ? `The index holds ${names[0]} with an exposure of ${formatPercent(rulebook.target)} over its realised volatility, and at most ${formatPercent(rulebook.maxExposure)}. Volatility is the largest over ${listed(rulebook.windows.map(String))} days.`
      : `The index holds ${listed(rulebook.legs.map(({ weight }, i) => `${formatPercent(weight)} of ${names[i]}`))}. These weights are reset on ${recurring(rulebook.reset)}, from the levels of ${plural(rulebook.reset.lag, 'calculation day')} before.`;
  const charges = Object.entries(fees).map(([name, fee]) => `a ${name} of ${formatPercent(fee)}`);
  const costs = sentences(
    `Positions are financed at ${rate.series}.`,
    rate.successor &&
      `After ${formatDay(rate.successor.after)} the rate is ${rate.successor.series} plus ${formatPercent(rate.successor.spread)}.`,
    charges.length > 0 && `The index deducts ${listed(charges)} a year.`,
    `Interest and fees count ${dayCount.replace('/', ' days over ')}.`,
  );
  return [
    { heading: 'Strategy', text: strategy },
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
      text: `The index started at ${formatNumber(start.level)} on ${formatDay(start.date)}. It is calculated in ${currency} on ${days}, to ${plural(rulebook.decimals.level, 'decimal')}.`,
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
