import { dec, fixed } from '../../../engine/decimal';
import type { LevelKind } from '../../../engine/rulebook/family';
import { cachedLatest } from '../../base/cache';
import { db, fromJson } from '../../base/db';
import { Prisma } from '../../generated/client';
import type { LevelPoint } from './performance';
import { storedComponents, type Component } from './stored-days';
import type { StoredIndex } from './stored-index';

/** The days that a restatement has left without a level, and that no later one has given one again. */
const withdrawnDaysOf = (indexId: string): Prisma.Sql => Prisma.sql`
  SELECT day FROM "WithdrawnLevel" AS own WHERE "indexId" = ${indexId}
  AND NOT EXISTS (SELECT FROM "Level" WHERE "indexId" = ${indexId} AND day = own.day AND revision > own.revision)`;

/** For a query of an index's levels: leaves out the days that no longer have one. */
export async function standingLevels(indexId: string): Promise<Prisma.LevelWhereInput> {
  const withdrawn = await db().$queryRaw<{ day: Date }[]>(withdrawnDaysOf(indexId));
  return { indexId, NOT: { day: { in: withdrawn.map(({ day }) => day) } } };
}

const SERIES_CACHED = 100;

/** Each day's latest revision, with the rulebook's decimals. */
export const levelsOf = (index: StoredIndex, variant: LevelKind, newest?: number): Promise<LevelPoint[]> =>
  cachedLatest('levels', SERIES_CACHED, [index.id, index.checkpointId, variant, newest].join(), () =>
    readLevels(index, variant, newest),
  );

export async function readLevels(
  { id, rulebook }: StoredIndex,
  variant: LevelKind,
  newest?: number,
): Promise<LevelPoint[]> {
  const rows = await db().$queryRaw<LevelPoint[]>`
    SELECT day::text, level::text, nullif(first, level)::text AS restated FROM (
      SELECT DISTINCT ON (day) day, level, first_value(level) OVER same_day AS first
      FROM "Level"
      WHERE "indexId" = ${id} AND variant = ${variant} AND day NOT IN (${withdrawnDaysOf(id)}) WINDOW same_day AS (PARTITION BY day ORDER BY revision) ORDER BY day DESC, revision DESC LIMIT ${newest ?? null}
    ) AS latest ORDER BY latest.day`;
  return rows.map(({ day, level, restated }) => ({
    day,
    level: fixed(dec(level), rulebook.decimals.level),
    ...(restated && { restated: fixed(dec(restated), rulebook.decimals.level) }),
  }));
}

export async function componentsOf(indexId: string): Promise<Component[]> {
  const checkpoint = await db().checkpoint.findFirst({
    where: { indexId },
    orderBy: { id: 'desc' },
    select: { components: true },
  });
  return checkpoint ? fromJson(storedComponents, checkpoint.components) : [];
}

const MANY_COMPONENTS = 100;

/** The papers of a smaller index are drawn sooner than a thread starts and loads the market. */
export const hasManyComponents = async ({ indexId }: { indexId: string }): Promise<boolean> =>
  (await componentsOf(indexId)).length > MANY_COMPONENTS;
