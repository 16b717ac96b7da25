import { restoreState, type IndexState } from '../../engine/calculator';
import type { Day } from '../../engine/day';
import { underlyingIndices, type RulebookFamily } from '../../engine/rulebook/family';
import { parseRulebook, type Rulebook } from '../../engine/rulebook/schema';
import { db, fromJson, toDay } from '../db';
import { notFound } from '../errors';
import type { Prisma, RunStatus } from '../generated/client';

export interface RunProgress {
  status: RunStatus;
  done: number;
  total: number;
  message?: string;
}

/** An index of the workspace, with where its calculation stands. */
export interface StoredIndex {
  id: string;
  rulebook: Rulebook;
  rulebookVersion: number;
  rulebookHash: string;
  committeeId: string;
  liveDate: Day;
  /** The day of the last level. */
  lastDay?: Day;
  /** The first calculation day without a level. Deadlines go by it, never by the clock. */
  workingDay: Day;
  run: RunProgress;
}

export async function findIndices(where?: Prisma.IndexWhereInput): Promise<StoredIndex[]> {
  const rows = await db().index.findMany({
    where,
    include: { run: true, rulebooks: { orderBy: { version: 'desc' }, take: 1 } },
    orderBy: { id: 'asc' },
  });
  const checkpoints = await db().$queryRaw<{ indexId: string; day: Date; workingDay: Date }[]>`
    SELECT latest.* FROM unnest(${rows.map(({ id }) => id)}::text[]) AS wanted,
    LATERAL (SELECT "indexId", day, "workingDay" FROM "Checkpoint" WHERE "indexId" = wanted ORDER BY id DESC LIMIT 1) AS latest`;
  const latest = new Map(checkpoints.map((checkpoint) => [checkpoint.indexId, checkpoint]));
  return rows.map(({ id, committeeId, liveDate, run, rulebooks: [{ content, version, hash }] }) => {
    const rulebook = parseRulebook(content);
    const checkpoint = latest.get(id);
    return {
      id,
      rulebook,
      rulebookVersion: version,
      rulebookHash: hash,
      committeeId,
      liveDate: toDay(liveDate),
      lastDay: checkpoint && toDay(checkpoint.day),
      workingDay: checkpoint ? toDay(checkpoint.workingDay) : rulebook.start.date,
      run: {
        status: run?.status ?? 'idle',
        done: run?.done ?? 0,
        total: run?.total ?? 0,
        message: run?.message ?? undefined,
      },
    };
  });
}

export async function getIndex(id: string): Promise<StoredIndex> {
  const [index] = await findIndices({ id });
  if (!index) throw notFound('There is no such index.');
  return index;
}

/** The index's rulebook with those of all that it is built on. */
export async function familyOf({ rulebook }: StoredIndex): Promise<RulebookFamily> {
  const dependencies: Rulebook[] = [];
  for (const { index } of underlyingIndices(rulebook)) {
    const family = await familyOf(await getIndex(index));
    dependencies.push(...family.dependencies, family.rulebook);
  }
  return { rulebook, dependencies };
}

/** Each variant's state at the last close. */
export async function latestStates(indexId: string): Promise<Map<string, IndexState>> {
  const checkpoint = await db().checkpoint.findFirst({
    where: { indexId },
    orderBy: { id: 'desc' },
    select: { states: true },
  });
  const stored = checkpoint ? fromJson<Record<string, unknown>>(checkpoint.states) : {};
  return new Map(Object.entries(stored).map(([variant, state]) => [variant, restoreState(state)]));
}
