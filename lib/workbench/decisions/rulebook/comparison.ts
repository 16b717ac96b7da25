import * as z from 'zod';
import { daysBetween, type Day } from '../../../engine/day';
import { total, volatility } from '../../../engine/market/returns';
import { variantsOf } from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { formatDay, formatNumber, formatPercent, plural, someOf } from '../../../wording/format';
import { variantName } from '../../../wording/rulebook';
import type { SheetTable } from '../../../wording/sheet';
import { performanceOf } from '../../record/indices/performance';
import { calendarReturns } from '../../record/indices/period-returns';
import { storedSheetTable } from '../../record/proposals/stored-sheet';
import { statistic, text, texts } from '../../record/shapes';
import type { History } from './history';
import { storedReviews, type TestedReview } from './tested-reviews';

export interface Comparison {
  names: string[];
  /** Over the days that all have, each from 100. */
  points: [Day, ...number[]][];
  figures: SheetTable;
  selections?: SheetTable;
  problems: string[];
  /** These are the draft's. A back-test of an earlier release has none of them. */
  warnings?: string[];
  levels?: [Day, string][];
  reviews?: TestedReview[];
  years?: SheetTable;
  /** Where it has several. `levels` are those of the first. */
  byVariant?: SheetTable;
  otherLevels?: Record<string, [Day, string][]>;
  /** What makes the two not quite alike. */
  cautions?: string[];
}

export const storedComparison: z.ZodType<Comparison> = z.looseObject({
  names: texts,
  points: z.array(z.tuple([text], statistic)),
  figures: storedSheetTable,
  selections: storedSheetTable.optional(),
  problems: texts,
  warnings: texts.optional(),
  levels: z.array(z.tuple([text, text])).optional(),
  reviews: storedReviews.optional(),
  years: storedSheetTable.optional(),
  byVariant: storedSheetTable.optional(),
  otherLevels: z.record(text, z.array(z.tuple([text, text]))).optional(),
  cautions: texts.optional(),
});

/** Below this, two weights count as the same. */
const SAME_WEIGHT = 5e-7;

function measuresOf({ levels, turnover, selections }: History, from: Day, to: Day): [string, number | undefined][] {
  const own = levels.filter(({ day }) => from <= day && day <= to);
  const values = own.map(({ level }) => Number(level));
  const years = daysBetween(from, to) / 365.25;
  const growth = values[values.length - 1] / values[0];
  // A series may be weekly or monthly.
  const isDaily = values.length > 200 * years;
  const { returns, drawdown } = performanceOf(own, from);
  const traded = total(turnover.filter(({ day }) => from <= day && day < to).map(({ value }) => value));
  return [
    ['Return, whole period', growth - 1],
    ['Return, a year', years >= 1 ? growth ** (1 / years) - 1 : undefined],
    ['Return, last 12 months', returns.find(({ label }) => label === '1 year')?.value],
    [
      'Volatility, a year',
      growth > 0
        ? volatility(values.slice(1).map((value, i) => Math.log(value / values[i]))) *
          Math.sqrt(isDaily ? 1 : (values.length - 1) / years / 252)
        : undefined,
    ],
    ['Largest drawdown', drawdown.value],
    ['Turnover, one way, a year', selections.length > 0 ? traded / years : undefined],
  ];
}

/** On each day on which either selects, both are compared as last selected. */
function differingSelections([draft, other]: History[], nameOf: (id: string) => string): SheetTable {
  const days = [...new Set([...draft.selections, ...other.selections].map(({ day }) => day))].sort().reverse();
  const rows = days.flatMap((day) => {
    const [own, theirs] = [draft, other].map(
      ({ selections }) => selections.findLast((each) => each.day <= day)?.weights,
    );
    if (!own || !theirs) return [];
    const only = (a: object, b: object): string | undefined => {
      const names = Object.keys(a)
        .filter((id) => !Object.hasOwn(b, id))
        .map(nameOf);
      return someOf(names) || undefined;
    };
    const gaps = Object.keys({ ...own, ...theirs })
      .map((id) => ({ id, gap: Math.abs((own[id] ?? 0) - (theirs[id] ?? 0)) }))
      .sort((a, b) => b.gap - a.gap);
    const [{ id, gap }] = gaps;
    if (gap < SAME_WEIGHT) return [];
    const largest = `${nameOf(id)}: ${formatPercent(own[id] ?? 0, 2)} against ${formatPercent(theirs[id] ?? 0, 2)}`;
    return {
      day,
      added: only(own, theirs),
      dropped: only(theirs, own),
      moved: (total(gaps.map((each) => each.gap)) / 2).toFixed(6),
      largest,
    };
  });
  return {
    title: 'Selections that differ',
    hint: `${formatNumber(rows.length)} of ${plural(days.length, 'selection day')}.`,
    columns: [
      { key: 'day', header: 'Selected', kind: 'day' },
      { key: 'moved', header: 'Weight moved', kind: 'percent', decimals: 2 },
      { key: 'added', header: 'Only in the draft', kind: 'prose' },
      { key: 'dropped', header: 'Not in the draft', kind: 'prose' },
      { key: 'largest', header: 'Largest difference', kind: 'prose' },
    ],
    rows,
  };
}

function yearlyReturns(histories: History[], names: string[], days: ReadonlySet<Day>): SheetTable {
  const sides = histories.map(({ levels }) =>
    calendarReturns(
      levels.filter(({ day }) => days.has(day)),
      '',
    ),
  );
  return {
    title: 'Back-tested yearly returns',
    columns: [
      { key: 'label', header: 'Year' },
      ...names.map((header, i) => ({ key: `side${i}`, header, kind: 'percent' as const, decimals: 2 })),
    ],
    rows: sides[0].map(({ label }, row) => ({
      label,
      ...Object.fromEntries(sides.map((side, i) => [`side${i}`, side[row].value.toFixed(6)])),
    })),
  };
}

/** `histories` has one for each of the rulebook's variants. */
export function compareVariants(
  rulebook: Rulebook,
  histories: readonly History[],
): Pick<Comparison, 'byVariant' | 'otherLevels'> {
  const kinds = variantsOf(rulebook);
  if (kinds.length < 2) return {};
  const rows = histories.map((history, i) => {
    const { levels, problem } = history;
    const [whole, yearly] =
      levels.length > 1 && !problem ? measuresOf(history, levels[0].day, levels[levels.length - 1].day) : [];
    return {
      name: variantName(rulebook, kinds[i]),
      whole: whole?.[1]?.toFixed(6),
      yearly: yearly?.[1]?.toFixed(6),
      problem,
    };
  });
  const percent = { kind: 'percent', decimals: 2 } as const;
  return {
    byVariant: {
      title: 'Each variant',
      hint: 'Over the whole of its history.',
      columns: [
        { key: 'name', header: 'Variant' },
        { key: 'whole', header: 'Return', ...percent },
        { key: 'yearly', header: 'A year', ...percent },
        ...(rows.some(({ problem }) => problem)
          ? [{ key: 'problem', header: 'It stops', kind: 'prose' as const, beneath: true }]
          : []),
      ],
      rows,
    },
    otherLevels: Object.fromEntries(
      histories.slice(1).map(({ levels }, i) => [kinds[i + 1], levels.map(({ day, level }) => [day, level])]),
    ),
  };
}

/** The draft comes first. */
export function compareHistories(all: History[], allNames: string[], nameOf: (id: string) => string): Comparison {
  // Another that has no two days in common with the draft must not take the draft's own figures away.
  const own = new Set(all[0].levels.map(({ day }) => day));
  const histories = all.filter(({ levels }, i) => i === 0 || levels.filter(({ day }) => own.has(day)).length > 1);
  const names = allNames.slice(0, histories.length);
  const apart =
    all.length > histories.length && own.size > 1 && !all[1].problem
      ? [`${allNames[1]} has fewer than two days in common with the draft.`]
      : [];
  const byDay = histories.map(({ levels }) => new Map(levels.map(({ day, level }) => [day, Number(level)])));
  const days = [...byDay[0].keys()].filter((day) => byDay.every((levels) => levels.has(day)));
  const [from, to] = [days[0], days[days.length - 1]];
  const measures = days.length > 1 ? histories.map((history) => measuresOf(history, from, to)) : [[]];
  return {
    names,
    points: days.map((day) => [
      day,
      ...byDay.map((levels) => (100 * (levels.get(day) ?? 0)) / (levels.get(from) ?? 1)),
    ]),
    figures: {
      title: 'Back-tested returns and risk',
      hint:
        days.length > 1
          ? `By the rules alone, from ${formatDay(from)} to ${formatDay(to)}.`
          : 'There are too few days to compare.',
      columns: [
        { key: 'label', header: 'Measure' },
        ...names.map((header, i) => ({ key: `side${i}`, header, kind: 'percent' as const, decimals: 2 })),
      ],
      rows: measures[0].map(([label], row) => ({
        label,
        ...Object.fromEntries(measures.map((side, i) => [`side${i}`, side[row][1]?.toFixed(6)])),
      })),
    },
    selections:
      histories.length > 1 && histories.every(({ selections }) => selections.length > 0)
        ? differingSelections(histories, nameOf)
        : undefined,
    warnings: histories[0].warnings,
    levels: histories[0].levels.map(({ day, level }) => [day, level]),
    reviews: histories[0].reviews,
    years: days.length > 1 ? yearlyReturns(histories, names, new Set(days)) : undefined,
    problems: [...all.flatMap(({ problem }, i) => (problem ? `${allNames[i]} stops: ${problem}` : [])), ...apart],
  };
}
