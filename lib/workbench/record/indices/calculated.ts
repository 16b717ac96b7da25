import type { Position } from '../../../engine/basket/valuation';
import type { Calculator, DayResult, IndexState, Step } from '../../../engine/calculator';
import type { Day } from '../../../engine/day';
import type { LevelKind } from '../../../engine/rulebook/family';
import { store } from '../../../engine/stored';
import { now } from '../../base/clock';
import { db, toDate } from '../../base/db';
import { isSuspendedOn, type IndexDecisions } from './decisions';
import type { Calculated, LevelRecord } from './stored-days';
import { versionOn, type StoredIndex } from './stored-index';

/** Some days in a row, as the engine gave them. */
export interface Steps {
  variants: LevelKind[];
  /** The default variant's. */
  calculator: Calculator;
  decisions: IndexDecisions;
  /** For each day, each variant's step. */
  days: Step[][];
}

/** Selections and reviews have tables of their own. */
function reasonsOf(result: DayResult): object {
  if (result.kind !== 'basket') return store(result);
  const { kind, rebalance, changes, adjustments, removals } = result;
  return store({ kind, rebalance, changes, adjustments, removals });
}

/** A day in a market disruption, its own or an underlying's, is calculated so that its actions are applied, but has no level. */
export const hasNoLevelOn = (day: Day, { calculator, decisions }: Pick<Steps, 'calculator' | 'decisions'>): boolean =>
  isSuspendedOn(decisions, day) || calculator.lacksUnderlyingOn(day);

export function levelRecordsOf({ variants, days, calculator, decisions }: Steps): LevelRecord[] {
  return days
    .filter(([{ state }]) => !hasNoLevelOn(state.day, { calculator, decisions }))
    .flatMap((steps) =>
      steps.map(({ result }, i) => ({
        variant: variants[i],
        day: result.day,
        level: result.level.toFixed(),
        divisor: result.kind === 'basket' ? result.divisor?.toFixed() : undefined,
        reasons: reasonsOf(result),
      })),
    );
}

export const positionsAt = (calculator: Calculator, state: IndexState): Position[] =>
  (state.kind === 'basket' && calculator.on(state.day).basket?.valuation.positions(state.holdings, state.day)) || [];

/** With no days it is the checkpoint of `start`: a restatement can leave nothing after that. */
export function calculatedFrom(
  { variants, days, calculator, decisions }: Steps,
  start: readonly IndexState[] = [],
): Calculated {
  const levels = levelRecordsOf({ variants, days, calculator, decisions });
  const last = days.at(-1)?.map((step) => step.state) ?? start;
  const [state] = last;
  const components = store(positionsAt(calculator, state)).map((position) => {
    const listing = calculator.market.listing(position.id);
    const { name, country, sector } = listing.security;
    return { ...position, name, currency: listing.priceCurrency(state.day), country, sector };
  });
  const states = store(Object.fromEntries(last.map((each, i) => [variants[i], each])));
  return {
    levels,
    day: state.day,
    workingDay: calculator.dayAfter(state),
    states,
    components,
    edition: calculator.edition,
  };
}

/** A day can come again, after a restatement has taken its level away. */
async function revisionFor(indexId: string, from: Day, restating: boolean): Promise<number> {
  const [{ latest }] = await db().$queryRaw<{ latest: number | null }[]>`
    SELECT greatest(
      (SELECT max(revision) FROM "Level" WHERE ${restating} AND "indexId" = ${indexId}),
      (SELECT max(revision) FROM "WithdrawnLevel" WHERE "indexId" = ${indexId} AND (${restating} OR day >= ${from}::date))
    ) AS latest`;
  return (latest ?? 0) + 1;
}

/** `restating` makes them the next revision of what is published from a day on, and names the days that lose their level. Returns the revision. */
export async function storeCalculated(
  index: StoredIndex,
  calculated: Calculated,
  marketVersion: number,
  restating?: { from: Day; withdrawn: readonly Day[] },
): Promise<number> {
  const { id: indexId, liveDate } = index;
  const { levels, day, workingDay, states, components, edition } = calculated;
  const revision = await revisionFor(indexId, index.workingDay, !!restating);
  if (restating)
    await db().withdrawnLevel.createMany({
      data: restating.withdrawn.map((each) => ({ indexId, day: toDate(each), revision })),
    });
  const rows = levels.map((level) => ({
    ...level,
    backTested: level.day < liveDate,
    rulebookVersion: versionOn(index, level.day).version,
    publishedAt: now(level.day),
  }));
  // As JSON text in one statement: the client would copy each value several times on its way.
  await db().$executeRaw`
    WITH levels AS (
      INSERT INTO "Level" ("indexId", revision, "marketVersion", edition, variant, day, level, divisor, reasons, "backTested", "rulebookVersion", "publishedAt")
      SELECT ${indexId}, ${revision}, ${marketVersion}, ${edition}, * FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb)
        AS given (variant text, day date, level numeric, divisor numeric, reasons jsonb, "backTested" boolean, "rulebookVersion" int, "publishedAt" timestamptz)
    )
    INSERT INTO "Checkpoint" ("indexId", day, "workingDay", states, components, "replacesFrom")
    VALUES (${indexId}, ${day}::date, ${workingDay}::date, ${JSON.stringify(states)}::jsonb, ${JSON.stringify(components)}::jsonb, ${restating?.from ?? null}::date)`;
  return revision;
}
