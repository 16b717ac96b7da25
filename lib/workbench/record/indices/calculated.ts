import type { Calculator, DayResult, Step } from '../../../engine/calculator';
import type { Day } from '../../../engine/day';
import type { LevelKind } from '../../../engine/rulebook/family';
import { store } from '../../../engine/stored';
import { db } from '../../base/db';
import { isSuspendedOn, type IndexDecisions } from './decisions';
import type { Calculated } from './stored-days';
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

/** A day in a market disruption is calculated, so that its actions are applied, but it has no level. */
export function calculatedFrom({ variants, days, calculator, decisions }: Steps): Calculated {
  const levels = days
    .filter(([{ state }]) => !isSuspendedOn(decisions, state.day))
    .flatMap((steps) =>
      steps.map(({ result }, i) => ({
        variant: variants[i],
        day: result.day,
        level: result.level.toFixed(),
        divisor: result.kind === 'basket' ? result.divisor?.toFixed() : undefined,
        reasons: reasonsOf(result),
      })),
    );
  const last = days[days.length - 1];
  const { state } = last[0];
  const positions =
    state.kind === 'basket'
      ? calculator.on(state.day).basket?.valuation.positions(state.holdings, state.day)
      : undefined;
  const components = store(positions ?? []).map((position) => {
    const listing = calculator.market.listing(position.id);
    const { name, country, sector } = listing.security;
    return { ...position, name, currency: listing.priceCurrency(state.day), country, sector };
  });
  const states = store(Object.fromEntries(last.map((step, i) => [variants[i], step.state])));
  return {
    levels,
    day: state.day,
    workingDay: calculator.dayAfter(state),
    states,
    components,
    edition: calculator.edition,
  };
}

/** `restating` makes them the next revision of levels that are published already. Returns the revision. */
export async function storeCalculated(
  index: StoredIndex,
  calculated: Calculated,
  marketVersion: number,
  restating?: { from: Day },
): Promise<number> {
  const { id: indexId, liveDate } = index;
  const { levels, day, workingDay, states, components, edition } = calculated;
  const revision = restating
    ? ((await db().level.aggregate({ where: { indexId }, _max: { revision: true } }))._max.revision ?? 0) + 1
    : 1;
  const rows = levels.map((level) => ({
    ...level,
    backTested: level.day < liveDate,
    rulebookVersion: versionOn(index, level.day).version,
  }));
  // As JSON text in one statement: the client would copy each value several times on its way.
  await db().$executeRaw`
    WITH levels AS (
      INSERT INTO "Level" ("indexId", revision, "marketVersion", edition, variant, day, level, divisor, reasons, "backTested", "rulebookVersion")
      SELECT ${indexId}, ${revision}, ${marketVersion}, ${edition}, * FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb)
        AS given (variant text, day date, level numeric, divisor numeric, reasons jsonb, "backTested" boolean, "rulebookVersion" int)
    )
    INSERT INTO "Checkpoint" ("indexId", day, "workingDay", states, components, "replacesFrom")
    VALUES (${indexId}, ${day}::date, ${workingDay}::date, ${JSON.stringify(states)}::jsonb, ${JSON.stringify(components)}::jsonb, ${restating?.from ?? null}::date)`;
  return revision;
}
