import { basketOf } from '../../../engine/basket/basket';
import type { Calculator, IndexState } from '../../../engine/calculator';
import { cached } from '../../../engine/collections';
import { later, type Day } from '../../../engine/day';
import { themeOf, underlyingIndices, variantOrFirst, variantsOf } from '../../../engine/rulebook/family';
import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { select } from '../../../engine/selection/select';
import type { Plan } from '../../../engine/selection/types';
import { store, type Stored } from '../../../engine/stored';
import { formatPercent } from '../../../wording/format';
import { fromJson } from '../../base/db';
import { canonical, hashOf } from '../../base/hash';
import { levelRecordsOf } from '../../record/indices/calculated';
import { levelSource, stepsOfAll, variantsFrom } from '../../record/indices/replay';
import type { LevelRecord } from '../../record/indices/stored-days';
import { versionOn } from '../../record/indices/stored-index';
import { liveMarket } from '../../record/market/live-market';
import type { StoredMarket } from '../../record/market/market-state';
import { reviewContent } from '../../record/proposals/review-content';
import { asItStood } from './as-it-stood';
import { checkDecisions, checkRulebooks, type Approved } from './check-record';
import {
  afterRun,
  discrepancy,
  levelRuns,
  marketsOf,
  type Evidence,
  type IndexRecord,
  type LevelRun,
} from './evidence';

export interface Recomputed {
  entries: number;
  votes: number;
  reviews: number;
  levels: number;
}

export interface Recalculated {
  levels: LevelRecord[];
  /** At the run's end, by variant. The default variant's is first, and `calculator` is its own. */
  states: ReadonlyMap<string, IndexState>;
  calculator: Calculator;
}

export interface Witness {
  /** Each run, once its levels have been found right. */
  onRun?(run: LevelRun, calculated: Recalculated): Promise<void> | void;
  onReview?(indexId: string, plan: Stored<Plan>): void;
}

/** The run whose last state a run starts from: the latest before its first day that no restatement has replaced. */
function predecessors(runs: LevelRun[]): Map<LevelRun, LevelRun | undefined> {
  const standing = new Map<string, LevelRun[]>();
  return new Map(
    runs.map((run) => {
      const own = cached(standing, run.indexId, () => []);
      while (own.length > 0 && own[own.length - 1].to >= run.from) own.pop();
      return [run, own[own.push(run) - 2]];
    }),
  );
}

function checkWeights(index: IndexRecord, { title, content }: Approved, stored: StoredMarket): Stored<Plan> {
  const { plan, basis, edition } = fromJson(reviewContent, content);
  const { market } = liveMarket(stored, index, edition);
  const { rulebook } = versionOn(index, basis.context.selectionDay);
  const known = themeOf(rulebook) ? market.with({ themes: basis.themes }) : market;
  const { targets } = store(
    select(basketOf(rulebook as BasketRulebook, known, { edition }), basis.context, basis.amendments).plan,
  );
  const [was, now] = [plan.targets, targets].map((all) => new Map(all.map((target) => [target.id, target])));
  const id = [...was.keys(), ...now.keys()].find((each) => canonical(was.get(each)) !== canonical(now.get(each)));
  if (id === undefined) return plan;
  const [approved, found] = [was, now].map((all) => formatPercent(all.get(id)?.weight ?? 0, 8));
  throw discrepancy(
    `In “${title}”, ${id} was approved with a weight of ${approved}, and what was known then gives ${found}.`,
  );
}

function checkLevels(
  { indexId, levelsHash, number }: LevelRun,
  stored: LevelRecord[],
  calculated: LevelRecord[],
): void {
  const shown = (row: LevelRecord | undefined): string =>
    row ? `${row.level}${row.divisor ? ` with the divisor ${row.divisor}` : ''}` : 'none';
  const [was, now] = [stored, calculated].map(
    (rows) => new Map(rows.map((row) => [`${indexId} ${row.variant} on ${row.day}`, row])),
  );
  for (const key of new Set([...now.keys(), ...was.keys()])) {
    const [published, found] = [was, now].map((rows) => shown(rows.get(key)));
    if (published !== found)
      throw discrepancy(`The level of ${key} is on record as ${published}, and what was known then gives ${found}.`);
  }
  if (hashOf(stored) !== levelsHash)
    throw discrepancy(
      `The levels of ${indexId} that audit entry ${number} records, or their reasons, are not as they were stored.`,
    );
}

/** A run names exactly the days that it leaves without a level. `published` has the days with one, and is brought up to date. */
function checkWithdrawn(run: LevelRun, published: Set<Day>, { levels }: Recalculated): void {
  const { indexId, number, from, to, revision, withdrawn, edition } = run;
  const [days, last] = [new Set(levels.map(({ day }) => day)), later(to, withdrawn.at(-1) ?? to)];
  // The first edition left such a level standing.
  const lost =
    revision > 1 && edition >= 2 ? [...published].filter((day) => from <= day && day <= last && !days.has(day)) : [];
  if (canonical(lost.sort()) !== canonical(withdrawn))
    throw discrepancy(`Audit entry ${number} does not name the days that it leaves ${indexId} without a level for.`);
  for (const day of lost) published.delete(day);
  for (const day of days) published.add(day);
}

/** The runs as they happened, and each review where they reach its market, which so mostly moves forward. */
function inMarketOrder(runs: LevelRun[], reviews: Approved[]): (LevelRun | { review: Approved; number: number })[] {
  const placed = reviews.map((review) => ({
    at: (runs.find(({ marketVersion }) => marketVersion > review.marketVersion)?.number ?? Infinity) - 0.5,
    next: { review, number: review.entry },
  }));
  return [
    ...runs.map((run) => ({ at: run.number, next: run })),
    ...placed.sort((a, b) => a.next.review.marketVersion - b.next.review.marketVersion),
  ]
    .sort((a, b) => a.at - b.at || 0)
    .map(({ next }) => next);
}

/** Checks a record whose chain holds, selects each approved review again, and calculates every level again. It throws at the first difference. */
export async function recompute(
  evidence: Evidence,
  witness: Witness = {},
  marketAt = marketsOf(evidence),
): Promise<Recomputed> {
  checkRulebooks(evidence);
  const { approved, votes } = await checkDecisions(evidence);
  const indices = new Map(evidence.indices.map((index) => [index.id, index]));
  const indexOf = (id: string | null): IndexRecord => indices.get(id ?? '') as IndexRecord;
  const standingAt = asItStood(evidence, approved);

  const runs = levelRuns(evidence.entries);
  const before = predecessors(runs);
  // A state is kept only until the last run that starts from it.
  const lastUse = new Map(runs.map((run) => [before.get(run), run]));
  const states = new Map<LevelRun | undefined, Recalculated['states']>();
  const underlyings = new Map(
    evidence.indices.flatMap(({ versions }) =>
      underlyingIndices(versions[0].rulebook).map(({ index }) => [index, [] as LevelRecord[]]),
    ),
  );
  const reviews = approved.filter(({ kind }) => kind === 'review');
  const published = new Map<string, Set<Day>>();
  let levels = 0;

  for (const next of inMarketOrder(runs, reviews)) {
    if ('review' in next) {
      const { index } = standingAt(next.review.indexId ?? '', next.number);
      const plan = checkWeights(index, next.review, await marketAt(next.review.marketVersion));
      if (next.review.until === Infinity) witness.onReview?.(index.id, plan);
      continue;
    }
    const { index, decisions: own } = standingAt(next.indexId, next.number);
    const [{ rulebook }] = index.versions;

    const { market } = liveMarket(await marketAt(next.marketVersion), index, next.edition);
    const levelsOf = await levelSource(rulebook, async (id, variant) => {
      const [{ rulebook: rules }] = indexOf(id).versions;
      const kind = variantOrFirst(rules, variant);
      return {
        points: underlyings.get(id)?.filter((row) => row.variant === kind) ?? [],
        calendar: market.calendars.get(rules.calendar),
        currency: rules.currency,
      };
    });
    const start = before.get(next);
    const opening = states.get(start) ?? new Map<string, IndexState>();
    if (lastUse.get(start) === next) states.delete(start);
    const variants = variantsFrom(index, market, opening, {
      decisions: own.engine,
      edition: next.edition,
      levelsOf,
    });
    const [{ calculator, state }] = variants;
    if (calculator.dayAfter(state) !== calculator.calendar.following(next.from))
      throw discrepancy(`The levels of ${index.id} before ${next.from} are missing from the audit trail.`);
    const steps = stepsOfAll({ variants, decisions: own }, next.to);
    const closing = steps.days.at(-1)?.map((step, i) => [steps.variants[i], step.state] as const);
    const calculated = { levels: levelRecordsOf(steps), states: closing ? new Map(closing) : opening, calculator };

    checkLevels(next, await evidence.levelsOf(next, variantsOf(rulebook)), calculated.levels);
    checkWithdrawn(
      next,
      cached(published, index.id, () => new Set<Day>()),
      calculated,
    );
    await witness.onRun?.(next, calculated);
    if (lastUse.has(next)) states.set(next, calculated.states);
    const known = underlyings.get(index.id);
    if (known)
      underlyings.set(
        index.id,
        afterRun(
          known,
          next,
          calculated.levels.map((row) => ({ ...row, reasons: {} })),
        ),
      );
    levels += calculated.levels.length;
  }
  return { entries: evidence.entries.length, votes, reviews: reviews.length, levels };
}
