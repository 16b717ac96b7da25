import type { Day } from '../engine/day';
import { formatNumber, formatPercent, plural } from './format';

/** A selection's targets, as statistics. */
export interface Targets {
  day: Day;
  weights: ReadonlyMap<string, number>;
}

/** One figure of a review, beside what earlier ones had. */
export interface Yardstick {
  label: string;
  value: string;
  /** From the least to the most of the earlier ones. */
  usual: string;
  isUnusual: boolean;
}

export interface AgainstEarlier {
  /** How many earlier reviews it is held against. */
  reviews: number;
  yardsticks: Yardstick[];
  /** Companies that undo their move of the review before, as sentences. */
  turns: string[];
}

/** Fewer say nothing of what is usual. */
const FEWEST = 3;

type Weights = Targets['weights'];
const outside = (one: Weights, other: Weights): string[] => [...one.keys()].filter((id) => !other.has(id));

const MEASURES: { label: string; percent?: boolean; of(now: Weights, before: Weights): number }[] = [
  { label: 'Components', of: (now) => now.size },
  { label: 'New since the review before', of: (now, before) => outside(now, before).length },
  { label: 'Gone since the review before', of: (now, before) => outside(before, now).length },
  {
    label: 'Weight moved since the review before',
    percent: true,
    of: (now, before) =>
      [...now].reduce((total, [id, weight]) => total + Math.max(0, weight - (before.get(id) ?? 0)), 0),
  },
  { label: 'Largest weight', percent: true, of: (now) => [...now.values()].reduce((a, b) => Math.max(a, b), 0) },
];

/** `earlier` is oldest first. Each review is measured from the targets of the one before it, so that all are alike. */
export function againstEarlier(
  now: Targets,
  earlier: readonly Targets[],
  nameOf: (id: string) => string,
): AgainstEarlier {
  const all = [...earlier, now];
  const reviews = Math.max(0, earlier.length - 1);
  const yardsticks = MEASURES.map(({ label, percent, of }): Yardstick => {
    // As they are shown, so that no figure is called unusual beside the same one.
    const values = all.slice(1).map(({ weights }, i) => Number(of(weights, all[i].weights).toFixed(3)));
    const [value = 0, least, most] = [values.pop(), Math.min(...values), Math.max(...values)];
    const shown = (figure: number): string => (percent ? formatPercent(figure, 1) : formatNumber(figure));
    return {
      label,
      value: shown(value),
      usual: reviews > 0 ? [...new Set([least, most])].map(shown).join(' to ') : '',
      isUnusual: reviews >= FEWEST && (value < least || value > most),
    };
  });
  const [before, last] = [earlier.at(-2), earlier.at(-1)];
  const turns =
    before && last
      ? [
          ...outside(now.weights, last.weights)
            .filter((id) => before.weights.has(id))
            .map((id) => `${nameOf(id)} comes back, one review after it left.`),
          ...outside(last.weights, now.weights)
            .filter((id) => !before.weights.has(id))
            .map((id) => `${nameOf(id)} leaves, one review after it joined.`),
        ]
      : [];
  return { reviews, yardsticks: reviews > 0 ? yardsticks : [], turns };
}

export function describeAgainstEarlier({ reviews, yardsticks }: AgainstEarlier): string {
  if (reviews < FEWEST)
    return `There ${reviews === 1 ? 'is' : 'are'} ${reviews === 0 ? 'no earlier reviews' : `only ${plural(reviews, 'earlier review')}`} to say what is usual.`;
  const count = yardsticks.filter(({ isUnusual }) => isUnusual).length;
  return `${count === 0 ? 'Every figure is within' : `${plural(count, 'figure is', 'figures are')} outside`} the range of the last ${reviews} reviews.`;
}
