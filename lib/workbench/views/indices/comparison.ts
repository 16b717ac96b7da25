import { compareText, groupBy } from '../../../engine/collections';
import { later, type Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import { currencyOfKind, variantsOf } from '../../../engine/rulebook/family';
import type { Choice } from '../../../wording/choices';
import { formatDay } from '../../../wording/format';
import { notOfficial } from '../../../wording/rulebook';
import { may, type Actor } from '../../base/access';
import { levelsOf } from '../../record/indices/levels';
import { performanceOf, type LevelPoint, type Performance } from '../../record/indices/performance';
import { calendarReturns, inCommon, likeness, type YearOfReturns } from '../../record/indices/period-returns';
import { findIndices, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import type { IndexFacts } from './index-facts';
import { viewIndex } from './view-index';

export interface IndexComparison {
  name: string;
  /** On the days that both have, each from 100. */
  points: [Day, number, number][];
  /** The index's, and then the other's. */
  performances: [Performance, Performance];
  years: [YearOfReturns[], YearOfReturns[]];
  correlation?: number;
  trackingError?: number;
  /** Days before it are back-tested, in one of them at least. */
  liveDate: Day;
  /** What makes the two not quite alike. */
  cautions: string[];
}

export interface ComparisonView {
  /** What it can be compared with. */
  choices: Choice[];
  comparison?: IndexComparison;
  problem?: string;
}

interface Candidate extends Choice {
  cautions: (string | undefined)[];
  liveDate?: Day;
  levels(): Promise<readonly LevelPoint[]>;
}

const indexCandidates = (own: IndexFacts, indices: readonly StoredIndex[]): Candidate[] =>
  indices.flatMap((index) => {
    const { id, rulebook, liveDate } = index;
    return variantsOf(rulebook)
      .filter((variant) => id !== own.id || variant !== own.variant)
      .map((variant) => ({
        id: `index:${id}:${variant}`,
        name: `${rulebook.name}, ${variant}`,
        note: currencyOfKind(rulebook, variant),
        codes: id,
        liveDate,
        cautions: [
          currencyOfKind(rulebook, variant) === currencyOfKind(own.rulebook, own.variant)
            ? undefined
            : `It is in ${currencyOfKind(rulebook, variant)} and this index in ${currencyOfKind(own.rulebook, own.variant)}. Neither is converted.`,
          own.rulebook.guideline ? undefined : notOfficial(rulebook),
        ],
        levels: () => levelsOf(index, variant),
      }));
  });

const seriesCandidates = ({ data: { series = [] } }: Market): Candidate[] =>
  [...groupBy(series, (row) => row.series)].map(([name, rows]) => ({
    id: `series:${name}`,
    name,
    note: 'Series',
    cautions: [
      'A series is taken as a level, as it was imported. Its currency is not known, and an interest rate has no such return.',
    ],
    levels: async () =>
      rows.map(({ date, value }) => ({ day: date, level: value })).sort((a, b) => compareText(a.day, b.day)),
  }));

/** An index beside one of some others, or of a market's series. The caller has checked that they may all be read. */
export async function comparisonAmong(
  own: IndexFacts,
  indices: readonly StoredIndex[],
  market: Market | undefined,
  against?: string,
): Promise<ComparisonView> {
  const candidates = [...indexCandidates(own, indices), ...(market ? seriesCandidates(market) : [])];
  const choices = candidates.map(({ id, name, note, codes }) => ({ id, name, note, codes }));
  const other = candidates.find(({ id }) => id === against);
  if (!other) return { choices, problem: against && 'There is no such index or series. Choose another.' };

  const both = inCommon(own.levels, await other.levels());
  const [mine, theirs] = both;
  if (mine.length < 2) return { choices, problem: `${other.name} has fewer than two days in common with this index.` };
  if (theirs.some(({ level }) => Number(level) <= 0))
    return { choices, problem: `${other.name} is not always above 0, so it has no returns to compare.` };
  const liveDate = later(own.liveDate, other.liveDate ?? '');
  const rebased = (points: typeof mine, i: number): number =>
    Number(((100 * Number(points[i].level)) / Number(points[0].level)).toFixed(3));
  const last = mine[mine.length - 1].day;
  const isShort = last < (own.latest?.day ?? '');
  return {
    choices,
    comparison: {
      name: other.name,
      points: mine.map(({ day }, i) => [day, rebased(mine, i), rebased(theirs, i)]),
      performances: [performanceOf(mine, own.liveDate), performanceOf(theirs, other.liveDate ?? '')],
      years: [calendarReturns(mine, own.liveDate), calendarReturns(theirs, other.liveDate ?? '')],
      ...likeness(...both),
      liveDate,
      cautions: [
        ...other.cautions,
        isShort ? `Both are taken up to ${formatDay(last)}, the last day that they share.` : undefined,
      ].filter((each) => each !== undefined),
    },
  };
}

export async function viewComparison({
  actor,
  against,
  ...wanted
}: {
  actor: Actor;
  indexId: string;
  variant?: string;
  against?: string;
}): Promise<ComparisonView> {
  const own = await viewIndex({ actor, ...wanted });
  return comparisonAmong(
    own,
    await findIndices(),
    may(actor, 'see market data') ? (await loadMarket()).market : undefined,
    against,
  );
}
