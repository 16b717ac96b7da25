import { compare, dec, sum, ZERO } from '../engine/decimal';
import type { RuledRulebook } from '../engine/rulebook/schema';
import type { Screen } from '../engine/rulebook/selection-schema';
import type { Limit } from '../engine/rulebook/weighting-schema';
import type { Check } from '../engine/selection/types';
import type { Stored } from '../engine/stored';
import { formatNumber, formatPercent, listed, plural } from './format';
import { describeLimit, unitName } from './limits';
import { screenFailure, screenRule } from './screens';

/** A selected company's weight before and after the caps, as exact text. */
export interface CappedLine {
  id: string;
  name: string;
  raw?: string;
  limit?: string;
  weight: string;
  capped: boolean;
  floored?: boolean;
}

/** The same, where an entry of `limits` gives it a lower ceiling. */
export function whyThisCeiling(
  rule: Limit,
  { entry, unit, weight }: { entry: number; unit: string; weight: string },
  isAlone: boolean,
): string {
  const part = isAlone
    ? ''
    : ` As a part of ${unitName(rule, unit, () => undefined).replace(/^Those/, 'those')}, it can have ${formatPercent(weight, 3)}.`;
  return `Limit ${entry + 1}: ${describeLimit(rule)}${part}`;
}

/** Why a company has the cap that it has, or none. `checkOn` tries one of a cap's exemptions on it. */
export function whyThisCap(
  { weighting, currency }: RuledRulebook,
  limit: string | undefined,
  current: boolean,
  checkOn: (screen: Screen) => Stored<Check> | undefined,
): string | undefined {
  const caps = weighting.caps.toSorted((a, b) => dec(a.limit).cmp(b.limit));
  const own = limit === undefined ? undefined : caps.find((cap) => dec(cap.limit).eq(limit));
  if (limit !== undefined && !own) return 'The committee has raised the cap for this review.';
  const spared = caps
    .filter((cap) => cap.unless && (limit === undefined || dec(cap.limit).lt(limit)))
    .map(
      (cap) =>
        `The cap of ${formatPercent(cap.limit)} spares it, with ${listed((cap.unless ?? []).map((screen) => screenRule(screen, currency)))}.`,
    );
  if (!own?.unless)
    return [own && 'This cap holds for every company.', ...spared].filter(Boolean).join(' ') || undefined;
  const failures = own.unless.flatMap((screen) => {
    const check = checkOn(screen);
    return check && !check.passed
      ? screenFailure(screen, check, current, currency).replace(/ required\.$/, ' that would spare it.')
      : [];
  });
  return (
    failures.join(' ') ||
    `It is not spared, for which it would need ${listed(own.unless.map((screen) => screenRule(screen, currency)))}.`
  );
}

export interface Excess {
  /** All that the caps took. */
  total: string;
  /** Largest first. */
  givers: (CappedLine & { moved: string })[];
  takers: (CappedLine & { moved: string })[];
}

/** Who gave weight to the caps and who took it, from the uncapped weights to the final ones. */
export function excessIn(lines: readonly CappedLine[]): Excess {
  const moves = lines
    .flatMap((line) => {
      // Beyond these decimals lies only the rounding that makes weights add up.
      const by = line.raw === undefined ? ZERO : dec(line.weight).minus(line.raw).toDecimalPlaces(12);
      return by.isZero() ? [] : { line, by, size: by.abs() };
    })
    .sort((a, b) => compare(b.size, a.size));
  const side = (gives: boolean): Excess['givers'] =>
    moves.filter(({ by }) => by.isNegative() === gives).map(({ line, size }) => ({ ...line, moved: size.toFixed() }));
  const givers = side(true);
  return { total: sum(givers.map(({ moved }) => dec(moved))).toFixed(), givers, takers: side(false) };
}

export function describeExcess({ total, givers, takers }: Excess, { excess }: RuledRulebook['weighting']): string {
  const full = takers.filter(({ capped }) => capped).length;
  const free = takers.find(({ capped, floored }) => !capped && !floored);
  const lifted = takers.filter(({ floored }) => floored).length;
  const how =
    free &&
    (excess === 'equal'
      ? `in equal parts of ${formatPercent(free.moved, 3)}`
      : `in proportion, so that each grows by ${formatPercent(dec(free.moved).div(free.raw ?? 1), 1)} of itself`);
  return [
    `${plural(givers.length, 'company gives', 'companies give')} up ${formatPercent(total, 2)} of the index.`,
    `It goes to ${plural(takers.length, 'other')}${how ? `, ${how}` : ''}.`,
    lifted > 0 && `${formatNumber(lifted)} of them ${lifted === 1 ? 'is' : 'are'} lifted to the floor.`,
    full > 0 &&
      `${formatNumber(full)} of them ${full === 1 ? 'reaches its' : 'reach their'} own cap on the way, and ${full === 1 ? 'stops' : 'stop'} there.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** For a company that is held at its cap. */
export const describeHeld = ({ raw, weight }: { raw: string; weight: string }): string =>
  `Uncapped it would have ${formatPercent(raw, 2)}${dec(raw).lt(weight) ? ", and the others' excess lifts it to its cap" : ''}.`;

export const BARS = 20;

/** The lines for a chart, in their order: some of those at their cap, and the largest of the others. */
export function barsAmong<Line extends CappedLine>(lines: readonly Line[]): Line[] {
  const shown = new Set(
    [...new Set([...lines.filter(({ capped }) => capped).slice(0, BARS / 2), ...lines])].slice(0, BARS),
  );
  return lines.filter((line) => shown.has(line));
}
