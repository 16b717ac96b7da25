import { dec } from '../engine/decimal';
import type { Measure } from '../engine/rulebook/measure-schema';
import type { Rulebook } from '../engine/rulebook/schema';
import type { RuleChange } from './announcements/facts';
import { unitOf } from './measures';
import { describeRulebook } from './rulebook';
import type { SheetTable } from './sheet';

/** Fields whose decimals people write in percent, and those that are amounts. */
const PERCENT =
  /(^fees\..*|\b(move|cost|limit|weights\[\d+]|target|maxExposure|weight|spread|lead|leaderWeight|maxShareGrowth|longTermShare|floor|exposure|pick\.share|coverage\.(always|keepUpTo)|limits\[\d+]\.(above|trigger|others|byRank\[\d+])))$/;
const AMOUNT = /\b(level|min|above|minCurrent|max|maxCurrent|points|timesOwn)$/;
const BOUND = /^(min|max)(Current)?$/;

/** Such as `weighting.caps[0].limit`. */
export const fieldName = (path: readonly PropertyKey[]): string =>
  path
    .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
    .join('')
    .slice(1);

export const isNested = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

const asPercent = (value: string): string => `${dec(value).times(100).toFixed()}%`;

/** A rulebook as a person would write it: 4.5% and not "0.045". It reads back as the same rulebook. */
export function asWritten(value: unknown, path: PropertyKey[] = []): unknown {
  if (Array.isArray(value)) return value.map((item, i) => asWritten(item, [...path, i]));
  if (isNested(value)) {
    const inPercent = value.type === 'measure' && unitOf(value.of as Measure) === 'percent';
    return Object.fromEntries(
      Object.entries(value).map(([key, each]) => [
        key,
        inPercent && BOUND.test(key) && typeof each === 'string' ? asPercent(each) : asWritten(each, [...path, key]),
      ]),
    );
  }
  if (typeof value !== 'string') return value;
  if (PERCENT.test(fieldName(path))) return asPercent(value);
  return AMOUNT.test(fieldName(path)) && /^\d{1,15}$/.test(value) ? Number(value) : value;
}

function inLine(value: unknown): string | undefined {
  if (Array.isArray(value)) return value.map(inLine).join(value.some(isNested) ? '; ' : ', ') || undefined;
  if (isNested(value))
    return `{ ${Object.keys(value)
      .sort()
      .map((key) => `${key}: ${inLine(value[key]) ?? 'none'}`)
      .join(', ')} }`;
  return value === undefined ? undefined : String(value);
}

/** A part of a rulebook that differs. An item that joins or leaves a list has the list's path. */
export interface ChangedPart {
  path: PropertyKey[];
  was?: unknown;
  now?: unknown;
}

function changesAt(path: PropertyKey[], was: unknown, now: unknown): ChangedPart[] {
  const whole = { path, was, now };
  if (inLine(was) === inLine(now)) return [];
  if (Array.isArray(was) && Array.isArray(now)) {
    if (![...was, ...now].some(isNested)) return [whole];
    if (was.length === now.length) return was.flatMap((item, i) => changesAt([...path, i], item, now[i]));
    // One more screen should read as one line, not as a change to each that follows it.
    const only = (items: unknown[], others: unknown[]): unknown[] =>
      items.filter((item) => !others.map(inLine).includes(inLine(item)));
    const moved = [
      ...only(was, now).map((item) => ({ path, was: item })),
      ...only(now, was).map((item) => ({ path, now: item })),
    ];
    return moved.length > 0 ? moved : [whole];
  }
  // Another type of screen has other fields, so they are not compared one by one.
  if (!isNested(was) || !isNested(now) || was.type !== now.type) return [whole];
  return Object.keys({ ...was, ...now }).flatMap((key) => changesAt([...path, key], was[key], now[key]));
}

export const changedParts = (was: Rulebook, now: Rulebook): ChangedPart[] =>
  changesAt([], asWritten(was), asWritten(now));

export const asRuleChange = ({ path, was, now }: ChangedPart): RuleChange => ({
  field: fieldName(path),
  was: inLine(was),
  now: inLine(now),
});

export const ruleChanges = (was: Rulebook, now: Rulebook): RuleChange[] => changedParts(was, now).map(asRuleChange);

/** The same in the methodology's own words: each paragraph that reads differently. */
export function changedParagraphs(was: Rulebook, now: Rulebook): SheetTable {
  const [before, after] = [was, now].map(
    (rulebook) => new Map(describeRulebook(rulebook, (id) => id).map(({ heading, text }) => [heading, text])),
  );
  return {
    title: 'How the methodology would read',
    columns: [
      { key: 'heading', header: 'Rule' },
      { key: 'was', header: 'Before', kind: 'prose' },
      { key: 'now', header: 'After', kind: 'prose' },
    ],
    rows: [...new Set([...before.keys(), ...after.keys()])]
      .map((heading) => ({ heading, was: before.get(heading), now: after.get(heading) }))
      .filter((row) => row.was !== row.now),
  };
}
