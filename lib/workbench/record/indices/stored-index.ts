import * as z from 'zod';
import { lastDataDay } from '../../../engine/calculate';
import { restoreState, type IndexState, type Revision } from '../../../engine/calculator';
import type { Day } from '../../../engine/day';
import { EDITION } from '../../../engine/edition';
import type { Market } from '../../../engine/market/market';
import { underlyingIndices, type RulebookFamily } from '../../../engine/rulebook/family';
import { parseRulebook, type Rulebook } from '../../../engine/rulebook/schema';
import { latestDay } from '../../base/clock';
import { db, fromJson, processCache, toDay } from '../../base/db';
import { notFound } from '../../base/errors';
import type { Prisma, RunStatus } from '../../generated/client';
import { loadCalendars } from '../market/load-market';
import type { Proposal } from '../proposals/proposal';
import { maybeText, text } from '../shapes';
import { storedFlags, type DayFlag } from './day-flag';
import { storedStates } from './stored-days';

export interface RunProgress {
  status: RunStatus;
  done: number;
  total: number;
  message?: string;
  /** What holds the working day back. */
  flags?: DayFlag[];
}

/** The administrator's own codes for one variant. */
export interface Identifier {
  variant: string;
  isin?: string;
  ticker?: string;
}

export const storedIdentifiers: z.ZodType<Identifier[]> = z.array(
  z.looseObject({ variant: text, isin: maybeText, ticker: maybeText }),
);

/** Approved reviews that the data as it is now would have selected otherwise. The key is that of what it would have selected. */
const storedDoubts = z.array(z.object({ scheduledDay: text, key: text, message: text }));
export type Doubt = z.output<typeof storedDoubts>[number];

export interface RulebookVersion extends Revision {
  version: number;
  hash: string;
}

/** An index of the workspace, with where its calculation stands. */
export interface StoredIndex {
  id: string;
  /** Every announced version, oldest first. */
  versions: RulebookVersion[];
  /** The version that holds on the working day. */
  rulebook: Rulebook;
  rulebookVersion: number;
  rulebookHash: string;
  committeeId: string;
  private: boolean;
  identifiers: Identifier[];
  liveDate: Day;
  /** Of its latest checkpoint. It differs whenever a level is published or restated. */
  checkpointId?: number;
  /** The day of the last level. */
  lastDay?: Day;
  /** The first calculation day without a level. Deadlines go by it, never by the clock. */
  workingDay: Day;
  run: RunProgress;
  /** The version of the market up to which its levels have been checked for corrections. */
  checkedVersion: number;
  checkedEdition: number;
  doubts: Doubt[];
}

export const versionOn = ({ versions }: Pick<StoredIndex, 'versions'>, day: Day): RulebookVersion =>
  versions.findLast(({ effectiveFrom }) => effectiveFrom <= day) ?? versions[0];

/** The index under the version of its rules that holds on a day. */
export function asOf(index: Omit<StoredIndex, 'rulebook' | 'rulebookVersion' | 'rulebookHash'>, day: Day): StoredIndex {
  const { rulebook, version, hash } = versionOn(index, day);
  return { ...index, rulebook, rulebookVersion: version, rulebookHash: hash };
}

/** A version never changes, so each is read and parsed once. */
async function rulebooksByHash(hashes: string[]): Promise<Map<string, Rulebook>> {
  const known = processCache('rulebooks', () => new Map<string, Rulebook>());
  const missing = hashes.filter((hash) => !known.has(hash));
  if (missing.length > 0)
    for (const { hash, content } of await db().rulebookVersion.findMany({ where: { hash: { in: missing } } }))
      known.set(hash, parseRulebook(content));
  return known;
}

export async function findIndices(where?: Prisma.IndexWhereInput): Promise<StoredIndex[]> {
  const rows = await db().index.findMany({
    where,
    include: { run: true, rulebooks: { omit: { content: true }, orderBy: { version: 'asc' } } },
    orderBy: { id: 'asc' },
  });
  if (rows.length === 0) return [];
  const checkpoints = await db().$queryRaw<{ id: number; indexId: string; day: Date }[]>`
    SELECT latest.* FROM unnest(${rows.map(({ id }) => id)}::text[]) AS wanted,
    LATERAL (SELECT id, "indexId", day FROM "Checkpoint" WHERE "indexId" = wanted ORDER BY id DESC LIMIT 1) AS latest`;
  const latest = new Map(checkpoints.map((checkpoint) => [checkpoint.indexId, checkpoint]));
  const parsed = await rulebooksByHash(rows.flatMap(({ rulebooks }) => rulebooks.map(({ hash }) => hash)));

  const calendars = await loadCalendars();

  return rows.map(({ id, committeeId, liveDate, run, rulebooks, ...row }) => {
    const versions = rulebooks.map(({ version, hash, effectiveFrom }) => ({
      version,
      hash,
      effectiveFrom: toDay(effectiveFrom),
      rulebook: parsed.get(hash) as Rulebook,
    }));
    const checkpoint = latest.get(id);
    // By the calendar as it is now: the day after the checkpoint may have been closed since.
    const workingDay = checkpoint
      ? calendars.get(versions[0].rulebook.calendar).shift(toDay(checkpoint.day), 1)
      : versions[0].effectiveFrom;
    const index = {
      id,
      versions,
      checkedVersion: run?.checkedVersion ?? 0,
      checkedEdition: run?.checkedEdition ?? EDITION,
      doubts: fromJson(storedDoubts, run?.doubts ?? []),
      committeeId,
      private: row.private,
      identifiers: fromJson(storedIdentifiers, row.identifiers),
      liveDate: toDay(liveDate),
      checkpointId: checkpoint?.id,
      lastDay: checkpoint && toDay(checkpoint.day),
      workingDay,
      run: {
        status: run?.status ?? 'idle',
        done: run?.done ?? 0,
        total: run?.total ?? 0,
        message: run?.message ?? undefined,
        flags: run ? fromJson(storedFlags, run.flags) : [],
      },
    };
    return asOf(index, workingDay);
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

/** Each variant's state at the last close, or at the last checkpoint before a day that no restatement has replaced. */
export async function latestStates(indexId: string, before: Day = '9999-12-31'): Promise<Map<string, IndexState>> {
  const [checkpoint] = await db().$queryRaw<({ states: unknown } | undefined)[]>`
    SELECT states FROM "Checkpoint" AS own WHERE "indexId" = ${indexId} AND day < ${before}::date AND NOT EXISTS (
      SELECT FROM "Checkpoint" WHERE "indexId" = ${indexId} AND id > own.id AND "replacesFrom" <= own.day
    ) ORDER BY id DESC LIMIT 1`;
  return new Map(
    Object.entries(fromJson(storedStates, checkpoint?.states ?? {})).map(([variant, state]) => [
      variant,
      restoreState(state),
    ]),
  );
}

/** None where the proposal concerns the whole market. */
export const indexOf = async ({ indexId }: Proposal): Promise<StoredIndex | undefined> =>
  indexId ? getIndex(indexId) : undefined;

/** For the kinds that always concern one index. */
export const ownIndexOf = ({ indexId }: Proposal): Promise<StoredIndex> => getIndex(indexId ?? '');

export async function underlyingNames({ rulebook }: Pick<StoredIndex, 'rulebook'>): Promise<(id: string) => string> {
  const ids = underlyingIndices(rulebook).map((underlying) => underlying.index);
  const underlyings = ids.length > 0 ? await findIndices({ id: { in: ids } }) : [];
  return (id) => underlyings.find((each) => each.id === id)?.rulebook.name ?? id;
}

/** The last day that an index has any data for. A row that is dated in the future does not count. */
export async function dataEndOf(index: StoredIndex, market: Market): Promise<Day> {
  return lastDataDay(await familyOf(index), market, index.rulebook, await latestDay());
}

/** The overlays that are built directly on an index. */
export const builtOn = (all: readonly StoredIndex[], indexId: string | null): StoredIndex[] =>
  all.filter(({ rulebook }) => underlyingIndices(rulebook).some(({ index }) => index === indexId));

/** Until its first live level an index is not public. */
export const isPublicYet = ({ lastDay = '', liveDate }: StoredIndex): boolean => lastDay >= liveDate;

/** Whether a version holds on any day. One that was revoked does not: a later one has taken all its days. */
export const everHolds = (
  { versions }: Pick<StoredIndex, 'versions'>,
  { version, effectiveFrom }: RulebookVersion,
): boolean => versionOn({ versions }, effectiveFrom).version === version;
