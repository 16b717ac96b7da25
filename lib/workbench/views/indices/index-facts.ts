import type { Day } from '../../../engine/day';
import { variantOrFirst, variantsOf, type LevelKind } from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { describeRulebook, type Paragraph } from '../../../wording/rulebook';
import { cachedLatest } from '../../base/cache';
import { componentsOf, levelsOf, readLevels } from '../../record/indices/levels';
import { performanceOf, type LevelPoint, type Performance } from '../../record/indices/performance';
import { calendarReturns, type YearOfReturns } from '../../record/indices/period-returns';
import type { Component } from '../../record/indices/stored-days';
import { underlyingNames, type StoredIndex } from '../../record/indices/stored-index';
import { loadTickers } from '../../record/market/load-market';

// What may be known of an index once it is live. The workbench and the public site show the same.

export interface IndexSummary {
  id: string;
  rulebook: Rulebook;
  liveDate: Day;
  latest?: LevelPoint;
  performance?: Performance;
  years: YearOfReturns[];
}

export interface IndexFacts extends IndexSummary {
  variant: LevelKind;
  levels: LevelPoint[];
  components: (Component & { ticker: string })[];
  rules: Paragraph[];
}

/** Enough levels for the returns of up to a year. */
const YEAR_OF_LEVELS = 270;

function summarised({ id, rulebook, liveDate }: StoredIndex, levels: readonly LevelPoint[]): IndexSummary {
  return {
    id,
    rulebook,
    liveDate,
    latest: levels.at(-1),
    performance: levels.length > 0 ? performanceOf(levels, liveDate) : undefined,
    years: calendarReturns(levels, liveDate),
  };
}

/** It reads only the last year's levels, so its returns over longer periods must not be shown. */
export const summaryOf = (index: StoredIndex): Promise<IndexSummary> =>
  cachedLatest('summaries', 5000, [index.id, index.checkpointId, index.rulebookHash].join(), async () =>
    summarised(index, await readLevels(index, variantsOf(index.rulebook)[0], YEAR_OF_LEVELS)),
  );

export async function factsOf(index: StoredIndex, wanted?: string): Promise<IndexFacts> {
  const variant = variantOrFirst(index.rulebook, wanted);
  const levels = await levelsOf(index, variant);
  const nameOf = await underlyingNames(index);
  const tickerOf = await loadTickers();
  return {
    ...summarised(index, levels),
    variant,
    levels,
    components: (await componentsOf(index.id)).map((each) => ({
      ...each,
      ticker: tickerOf(each.id, index.lastDay ?? ''),
    })),
    rules: describeRulebook(index.rulebook, nameOf),
  };
}
