import type { Day } from '../engine/day';
import type { Measure } from '../engine/rulebook/measure-schema';
import { isMeasured, rankedBy, screenedBy } from '../engine/rulebook/measures-used';
import type { RuledRulebook } from '../engine/rulebook/schema';
import type { Screen } from '../engine/rulebook/selection-schema';
import type { Candidate, Check, Stage } from '../engine/selection/types';
import type { Stored } from '../engine/stored';
import { placesFor, rankingName, whyInOrOut } from './candidate';
import { capitalised, exact, formatDay, formatPercent } from './format';
import { STAGE_NAMES } from './labels';
import { formatBound, formatRoughly, inCurrency } from './measures';
import { lineOf, screenFailure, screenName } from './screens';

type Company = Stored<Candidate>;

/** A company as one selection saw it. */
export interface Sighting {
  rulebook: RuledRulebook;
  company: Company;
}

/** The same at the selection before. Where its figures are no longer known, only how far it got is. */
export interface LastTime extends Partial<Sighting> {
  day: Day;
  stage: Stage;
}

/** What makes two screens the same test, whatever their thresholds. */
const sameTest = (screen: Screen): string => (isMeasured(screen) ? screenName(screen) : JSON.stringify(screen));

const checkOf = ({ rulebook, company }: Sighting, screen: Screen): Stored<Check> | undefined =>
  company.checks[rulebook.selection.screens.findIndex((each) => sameTest(each) === sameTest(screen))];

/** To three digits, or to as many more as tell an amount from its line and from the other. */
function amountsApart(measure: Measure, amounts: readonly string[], line: string): string[] {
  for (let digits = 3; ; digits++) {
    const cut = amounts.map((amount) => exact(amount).toSignificantDigits(digits));
    const isClear = cut.every((each, i) => each.cmp(line) === exact(amounts[i]).cmp(line)) && !cut[0].eq(cut[1]);
    if (isClear || digits > 14) return amounts.map((amount) => formatRoughly(measure, amount, digits));
  }
}

function crossing(screen: Screen, now: Sighting, then: Sighting, on: string): string | undefined {
  const [is, was] = [checkOf(now, screen), checkOf(then, screen)];
  if (!was)
    return is && !is.passed
      ? `The rules now ask for more. ${screenFailure(screen, is, now.company.current, now.rulebook.currency)}`
      : undefined;
  if (!is)
    return was.passed
      ? undefined
      : `The rules no longer have the ${screenName(screen).toLowerCase()} screen that it failed ${on}.`;
  if (is.passed === was.passed) return undefined;
  const failed = is.passed ? was : is;
  const side = lineOf(failed) === failed.most ? 'most' : 'threshold';
  const [line, lineThen] = [is[side], was[side]];
  if (isMeasured(screen) && is.amount && was.amount && line && lineThen) {
    const measure = screenedBy(screen);
    const [from, to] = amountsApart(measure, [was.amount, is.amount], line);
    const first = (text: string): string => inCurrency(measure, now.rulebook.currency, text);
    const way = exact(is.amount).cmp(was.amount);
    const move =
      way === 0 ? `is ${first(to)}, as ${on}` : `${way > 0 ? 'rose' : 'fell'} from ${first(from)} ${on} to ${to}`;
    const moved = lineThen === line ? '' : ` The line for it was ${formatBound(measure, lineThen)} then.`;
    const [verb, what] =
      side === 'most'
        ? [is.passed ? 'is within' : 'is above', 'allowed']
        : [is.passed ? 'meets' : 'misses', 'required'];
    return `${screenName(screen)} ${move}, and ${verb} the ${formatBound(measure, line)} ${what}.${moved}`;
  }
  if (!is.passed)
    return `${screenFailure(screen, is, now.company.current, now.rulebook.currency)} It passed that at the selection ${on}.`;
  if (screen.type === 'theme')
    return `Judged relevant to the theme. ${capitalised(on)} it was ${was.found ? 'judged not to be' : 'not assessed'}.`;
  return `It now passes the screen that kept it out ${on}: ${lowerFirst(screenFailure(screen, was, then.company.current, then.rulebook.currency))}`;
}

const lowerFirst = (text: string): string => text.charAt(0).toLowerCase() + text.slice(1);

function volatilityCrossings({ company, rulebook }: Sighting, then: Sighting, on: string): string[] {
  return (company.volatility ?? []).flatMap(({ window, volatility, decile, passed }) => {
    const was = then.company.volatility?.find((each) => each.window === window);
    return was && was.passed !== passed
      ? `${window}-day volatility went from ${formatPercent(was.volatility, 1)} ${on} (decile ${was.decile}) to ${formatPercent(volatility, 1)} (decile ${decile}), where ${rulebook.selection.volatility?.minDecile} is required.`
      : [];
  });
}

function rankCrossing({ company: own, rulebook }: Sighting, { company }: Sighting, on: string): string[] {
  const { rank: is, stage, score } = own;
  const { rank, pick } = rulebook.selection;
  const was = company.rank;
  if (!is || !was || !rank || !pick || company.stage === stage) return [];
  const move = is === was ? `is still ${is}, as ${on}` : `${is < was ? 'rose' : 'fell'} from ${was} ${on} to ${is}`;
  const [measure, places] = [rankedBy(rank), placesFor(pick, own)];
  const sizes =
    measure &&
    measure !== 'theme-score' &&
    score &&
    company.score &&
    inCurrency(
      measure,
      rulebook.currency,
      [company.score, score].map((each) => formatRoughly(measure, each)).join(' to '),
    );
  const start = `Its rank by ${rankingName(rank)} ${move}${sizes ? ` (${sizes})` : ''}`;
  if (places === undefined || pick.maxPer || stage === 'unweighted') return [`${start}. ${whyInOrOut(rulebook, own)}`];
  const line =
    stage === 'selected'
      ? was <= places
        ? 'and the buffer no longer gives its place to another'
        : `within the best ${places}`
      : is > (pick.buffer?.keepUpTo ?? places)
        ? pick.buffer
          ? `beyond the ${pick.buffer.keepUpTo} up to which the buffer holds a component`
          : `outside the best ${places}`
        : 'and better-ranked companies take the places';
  return [`${start}, ${line}.`];
}

/** Why a company joins or leaves at this review and not before: the figure that has crossed its line. */
export function whyNow(now: Sighting, last: LastTime | undefined): string {
  const { rulebook, company } = now;
  const why = whyInOrOut(rulebook, company);
  if (
    !last ||
    company.pickedBy === 'committee' ||
    company.pickedBy === 'kept' ||
    company.stage === 'left-out' ||
    company.unavailable
  )
    return why;
  const on = `on ${formatDay(last.day)}`;
  const joins = company.stage === 'selected';
  if (joins && last.stage === 'selected')
    return `${why} It was selected ${on} too, and has been out of the index since.`;
  if (!joins && last.stage !== 'selected')
    return `${why} It was not selected ${on} either, and has come into the index since.`;
  if (last.company?.pickedBy === 'committee') return `${why} It was in as an exception ${on}.`;
  if (last.stage === 'left-out') return `${why} It was left out as an exception ${on}.`;
  if (last.stage === 'unavailable')
    return `It could not be selected ${on}, for want of a share count or a recent close. ${why}`;

  const then = last.rulebook && last.company && { rulebook: last.rulebook, company: last.company };
  if (then) {
    const screens = new Map(
      [then, now].flatMap((each) => each.rulebook.selection.screens).map((screen) => [sameTest(screen), screen]),
    );
    const crossed = [
      ...[...screens.values()].flatMap((screen) => crossing(screen, now, then, on) ?? []),
      ...volatilityCrossings(now, then, on),
      ...rankCrossing(now, then, on),
    ];
    if (crossed.length > 0) return crossed.join(' ');
  }
  return `${why} ${capitalised(on)}: ${STAGE_NAMES[last.stage].toLowerCase()}.`;
}
