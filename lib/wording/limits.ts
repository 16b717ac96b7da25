import { dec } from '../engine/decimal';
import type { Rulebook } from '../engine/rulebook/schema';
import type { Limit } from '../engine/rulebook/weighting-schema';
import type { Weighting } from '../engine/selection/types';
import type { Stored } from '../engine/stored';
import { capitalised, countryName, formatPercent, listed, someOf } from './format';
import { groupingName } from './measures';
import type { SheetTable } from './sheet';

const ranksOf = (byRank: readonly string[]): string =>
  byRank.length === 1
    ? formatPercent(byRank[0])
    : `${listed(byRank.slice(0, -1).map((each) => formatPercent(each)))} in order of size, and ${formatPercent(byRank[byRank.length - 1])} for the rest`;

/** Short enough for a label. */
export function limitName(rule: Limit): string {
  if (rule.type === 'cap') return `Cap per ${groupingName(rule.per)}${rule.byRank ? ', by rank' : ''}`;
  const many = groupingName(rule.per, true);
  return rule.type === 'largest'
    ? `The ${rule.count} largest ${many}`
    : capitalised(`${many} above ${formatPercent(rule.above)}`);
}

/** An entry of `limits`, as a sentence or two. */
export function describeLimit(rule: Limit): string {
  const one = groupingName(rule.per);
  if (rule.type === 'cap') {
    const bounds = [
      rule.byRank ? ranksOf(rule.byRank) : rule.limit && formatPercent(rule.limit),
      rule.timesOwn && `${rule.timesOwn} times its share of the free-float cap`,
    ].filter((each) => each !== undefined);
    const held = `each ${one} is held to ${bounds.join(', and to ')}.`;
    return rule.trigger ? `If any ${one} is above ${formatPercent(rule.trigger)}, ${held}` : capitalised(held);
  }
  const group = `${rule.type === 'large' ? 'the ' : ''}${limitName(rule).replace(/^./, (letter) => letter.toLowerCase())}`;
  const [limit, trigger] = [rule.limit, rule.trigger ?? rule.limit].map((each) => formatPercent(each));
  const how =
    rule.method === 'cut'
      ? `the smallest of them leave that group until it has at most ${limit}`
      : `they are scaled down to ${limit}`;
  return `If ${group} together are above ${trigger}, ${how}.${rule.others ? ` Any other ${one} is then held to ${formatPercent(rule.others)}.` : ''}`;
}

/** `nameOf` gives a security's name. An issuer that has no id of its own goes by its security's. */
export function unitName(
  { per = 'security' }: Limit,
  unit: string,
  nameOf: (id: string) => string | undefined,
): string {
  if (unit === '') return `Those with no ${typeof per === 'string' ? per : `“${per.field}”`}`;
  return per === 'country' ? countryName(unit) : per === 'security' || per === 'issuer' ? (nameOf(unit) ?? unit) : unit;
}

const smallest = (all: readonly { weight: string }[]): string =>
  all.reduce((lowest, { weight }) => (dec(weight).lt(lowest) ? weight : lowest), '1');

/** Limit by limit: what it found in its turn, where the weights end, and whom it holds. */
export function limitsTable(
  rules: readonly Limit[],
  floor: string | undefined,
  { raw, passes, floored = [], limits = [] }: Stored<Weighting>,
  targets: readonly { weight: string }[],
  nameOf: (id: string) => string | undefined,
): SheetTable | undefined {
  const capped = new Set(passes.flatMap((pass) => pass.capped));
  const rows = limits.map(({ applied, before, after }, entry): SheetTable['rows'][number] => {
    const rule = rules[entry];
    const held = raw
      .filter(({ id, ceiling }) => ceiling?.entry === entry && capped.has(id))
      .sort((a, b) => dec(b.weight).cmp(a.weight));
    const names = [...new Set(held.map(({ ceiling }) => unitName(rule, ceiling?.unit ?? '', nameOf)))];
    return {
      name: `${entry + 1}. ${limitName(rule)}`,
      rule: describeLimit(rule),
      before: before.weight,
      after: after.weight,
      limit: after.limit,
      held:
        someOf(names, 6) ||
        (applied && dec(before.weight).gt(before.limit) ? 'Nobody: later limits go further' : 'Nobody'),
    };
  });
  if (floor)
    rows.push({
      name: 'Floor',
      rule: `No component has less than ${formatPercent(floor)}.`,
      before: smallest(raw),
      after: smallest(targets),
      limit: floor,
      held:
        someOf(
          floored.map((id) => nameOf(id) ?? id),
          6,
        ) || 'Nobody',
    });
  return rows.length > 0
    ? {
        title: 'Limit by limit',
        hint: 'In the order in which they apply. A cap shows the one with the least room, and the floor the smallest.',
        columns: [
          { key: 'name', header: 'Limit' },
          { key: 'rule', header: 'Rule', kind: 'prose', beneath: true },
          { key: 'before', header: 'In its turn', kind: 'percent' },
          { key: 'after', header: 'In the end', kind: 'percent', main: true },
          { key: 'limit', header: 'Allowed', kind: 'percent' },
          { key: 'held', header: 'Who is held by it', kind: 'prose', main: true },
        ],
        rows,
      }
    : undefined;
}

/** `entry` is `floor`, or a place among the limits. */
export function entryName(rulebook: Rulebook, entry: string): string {
  const rule = rulebook.kind === 'basket' ? rulebook.weighting.limits?.[Number(entry)] : undefined;
  return rule
    ? `Limit ${Number(entry) + 1} (${limitName(rule).replace(/^./, (letter) => letter.toLowerCase())})`
    : 'The floor';
}

/** A message with a limit or a screen named as the screens label it, and not by its place in the YAML. */
export const asLabelled = (message: string): string =>
  message
    .replace(/^weighting\.floor/, 'The floor')
    .replace(
      /^(?:weighting\.(limit)|selection\.(screen))s\[(\d+)]\.?/,
      (whole, limit?: string, screen?: string, at?: string) =>
        `${capitalised(limit ?? screen ?? '')} ${Number(at) + 1}${whole.endsWith('.') ? ': ' : ''}`,
    );
