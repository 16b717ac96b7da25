import type { Day } from '../../engine/day';
import { dec, fixed } from '../../engine/decimal';
import { underlyingIndices, variantOrFirst, variantsOf, type LevelKind } from '../../engine/rulebook/family';
import type { Rulebook } from '../../engine/rulebook/schema';
import { describeRulebook, type Paragraph } from '../../wording/rulebook';
import { recent } from '../base/cache';
import { db, fromJson } from '../base/db';
import { performanceOf, type LevelPoint, type Performance } from './performance';
import type { Component } from './store-stretch';
import { findIndices, type StoredIndex } from './stored-index';

// What may be known of an index once it is live. The workbench and the public site show the same.

export interface IndexSummary {
  id: string;
  rulebook: Rulebook;
  liveDate: Day;
  latest?: LevelPoint;
  performance?: Performance;
}

export interface IndexFacts extends IndexSummary {
  variant: LevelKind;
  levels: LevelPoint[];
  components: Component[];
  rules: Paragraph[];
}

const SERIES_KEPT = 100;

/** Each day's latest revision, with the rulebook's decimals. */
export const levelsOf = (index: StoredIndex, variant: LevelKind, newest?: number): Promise<LevelPoint[]> =>
  recent('levels', SERIES_KEPT, [index.id, index.checkpointId, variant, newest].join(), () =>
    readLevels(index, variant, newest),
  );

async function readLevels({ id, rulebook }: StoredIndex, variant: LevelKind, newest?: number): Promise<LevelPoint[]> {
  const rows = await db().$queryRaw<LevelPoint[]>`
    SELECT day::text, level::text, nullif(first, level)::text AS restated FROM (
      SELECT DISTINCT ON (day) day, level, first_value(level) OVER same_day AS first
      FROM "Level" WHERE "indexId" = ${id} AND variant = ${variant}
      WINDOW same_day AS (PARTITION BY day ORDER BY revision) ORDER BY day DESC, revision DESC LIMIT ${newest ?? null}
    ) AS latest ORDER BY latest.day`;
  return rows.map(({ day, level, restated }) => ({
    day,
    level: fixed(dec(level), rulebook.decimals.level),
    ...(restated && { restated: fixed(dec(restated), rulebook.decimals.level) }),
  }));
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
  };
}

/** Its performance is good for a year back only. */
export const summaryOf = (index: StoredIndex): Promise<IndexSummary> =>
  recent('summaries', 5000, [index.id, index.checkpointId, index.rulebookHash].join(), async () =>
    summarised(index, await readLevels(index, variantsOf(index.rulebook)[0], YEAR_OF_LEVELS)),
  );

export async function componentsOf(indexId: string): Promise<Component[]> {
  const checkpoint = await db().checkpoint.findFirst({
    where: { indexId },
    orderBy: { id: 'desc' },
    select: { components: true },
  });
  return checkpoint ? fromJson<Component[]>(checkpoint.components) : [];
}

export async function underlyingNames({ rulebook }: Pick<StoredIndex, 'rulebook'>): Promise<(id: string) => string> {
  const ids = underlyingIndices(rulebook).map((underlying) => underlying.index);
  const underlyings = ids.length > 0 ? await findIndices({ id: { in: ids } }) : [];
  return (id) => underlyings.find((each) => each.id === id)?.rulebook.name ?? id;
}

export async function factsOf(index: StoredIndex, wanted?: string): Promise<IndexFacts> {
  const variant = variantOrFirst(index.rulebook, wanted);
  const levels = await levelsOf(index, variant);
  const nameOf = await underlyingNames(index);
  return {
    ...summarised(index, levels),
    variant,
    levels,
    components: await componentsOf(index.id),
    rules: describeRulebook(index.rulebook, nameOf),
  };
}
