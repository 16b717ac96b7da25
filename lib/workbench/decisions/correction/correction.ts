import { addDays, earlier, later, type Day } from '../../../engine/day';
import { dec, ZERO } from '../../../engine/decimal';
import type { RestatedLevels } from '../../../wording/announcements/facts';
import { restatementTable } from '../../../wording/announcements/layout';
import { formatDay, formatNumber, listed, plural, someOf } from '../../../wording/format';
import { cachedLatest } from '../../base/cache';
import { db } from '../../base/db';
import { isExpected } from '../../base/errors';
import { hashOf } from '../../base/hash';
import { dayOfProposal } from '../../deciding/dated-kind';
import { familyOf, latestStates, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { firstDayOf, type MarketChange } from '../../record/market/changes';
import { loadMarket } from '../../record/market/load-market';
import type { StoredMarket } from '../../record/market/market-state';
import type { Proposal } from '../../record/proposals/proposal';
import { differs, levelsIn, lostData, recalculate, withOverlays } from './restate';
import {
  decidedCorrections,
  scopeOf,
  type Baseline,
  type Correction,
  type CorrectionScope,
  type DecidedCorrection,
  type LevelChange,
  type Restatement,
} from './stored-correction';

/** A recalculation, or what stops it. */
type Outcome = Restatement | { problem: string };

async function attempt(index: StoredIndex, stored: StoredMarket, from: Day, upTo: Day): Promise<Outcome> {
  try {
    return await recalculate(index, stored, from, upTo);
  } catch (error) {
    if (!isExpected(error)) throw error;
    return { problem: error.message };
  }
}

const isAsPublished = (outcome: Outcome): boolean => !('problem' in outcome) && !differs(outcome);

const hashFrom = (from: Day, outcome: Outcome): string =>
  hashOf(
    'problem' in outcome
      ? outcome.problem
      : [
          outcome.changes.filter(({ day }) => day < from),
          levelsIn(outcome).flatMap(({ variant, day, level }) => (day < from ? [] : `${variant} ${day} ${level}`)),
          outcome.calculated.states,
        ],
  );

/** The first edition stored none, but what it declined to restate says the same. */
function baselineOf({ baseline, restated, restatements: [own], proposal }: DecidedCorrection): Baseline | undefined {
  if (baseline || restated || own?.indexId !== proposal.indexId) return baseline;
  return { from: own.from, upTo: own.calculated.day, hash: hashFrom(own.from, own) };
}

/** Oldest first. A later one takes the place of those that it reaches back into. */
async function baselinesOf(index: StoredIndex, scope: CorrectionScope): Promise<Baseline[]> {
  const decided = (await decidedCorrections([index.id])).filter(({ proposal }) => scopeOf(proposal) === scope);
  const all = decided.flatMap((each) => baselineOf(each) ?? []);
  return all.filter(({ upTo }, i) => !all.slice(i + 1).some(({ from }) => from <= upTo));
}

interface Undecided {
  from: Day;
  outcome: Outcome;
  baseline: Baseline;
  /** It reaches into days that a committee has decided on before. */
  reopens: boolean;
}

/** The difference from what is published that no committee has decided on, if there is one. */
async function undecided(
  index: StoredIndex,
  stored: StoredMarket,
  scope: CorrectionScope,
  first: Day,
  upTo: Day,
): Promise<Undecided | undefined> {
  let outcome = await attempt(index, stored, first, upTo);
  if (isAsPublished(outcome)) return undefined;
  let [from, reopened]: [Day, Baseline?] = [first];
  for (const baseline of await baselinesOf(index, scope)) {
    if (baseline.upTo < from) continue;
    const now = await attempt(index, stored, earlier(from, baseline.from), baseline.upTo);
    if (!isAsPublished(now) && hashFrom(baseline.from, now) !== baseline.hash) {
      reopened = baseline;
      break;
    }
    from = addDays(baseline.upTo, 1);
  }
  if (from > upTo) return undefined;
  if (from > first) outcome = await attempt(index, stored, from, upTo);
  if (isAsPublished(outcome)) return undefined;
  const whole = reopened && reopened.from < from ? await attempt(index, stored, reopened.from, upTo) : outcome;
  const start = 'problem' in whole ? earlier(from, reopened?.from ?? from) : whole.from;
  return {
    from,
    outcome,
    baseline: { from: start, upTo, hash: hashFrom(start, whole) },
    reopens: !!reopened && from <= reopened.from,
  };
}

const basisPoints = ({ old, new: now }: LevelChange): string | undefined =>
  old && now && dec(now).div(old).minus(1).times(10_000).toFixed(2);

export const restatedLevels = ({ name, changes, backTest }: Restatement): RestatedLevels => ({
  name,
  changes: changes.map((each) => ({ ...each, difference: basisPoints(each) })),
  backTestedUntil: backTest?.day,
});

function summaryOfChanges(restatements: readonly Restatement[], scope: CorrectionScope): string {
  const changes = restatements.flatMap((each) => each.changes);
  const names = listed(restatements.map(({ name }) => name));
  const differences = changes.flatMap((each) => basisPoints(each) ?? []).map((points) => dec(points).abs());
  const [lost, gained] = (['new', 'old'] as const).map((side) =>
    someOf([...new Set(changes.filter((each) => !each[side]).map(({ day }) => day))].map(formatDay)),
  );
  const largest = differences.reduce((a, b) => (a.gt(b) ? a : b), ZERO);
  return [
    scope === 'back_test'
      ? 'Data has changed since the back-test was calculated.'
      : 'The data as it is now gives other levels than were published.',
    differences.length > 0 &&
      `${plural(differences.length, 'level')} of the ${names} would differ, by at most ${formatNumber(largest, 2)} basis points.`,
    changes.length === 0 &&
      `No rounded level of the ${names} would differ, but the next day would start from other figures.`,
    lost && `There would be no level for ${lost}.`,
    gained && `There would be a level for ${gained}, where there is none.`,
    ...restatements.flatMap(({ moves }) =>
      moves.map(({ from, to }) => `What was decided for ${formatDay(from)} would be carried out on ${formatDay(to)}.`),
    ),
  ]
    .filter(Boolean)
    .join(' ');
}

async function correctionFrom(
  index: StoredIndex,
  stored: StoredMarket,
  scope: CorrectionScope,
  first: Day,
): Promise<Correction> {
  const { lastDay = '', liveDate } = index;
  const [backTested] = scope === 'back_test' ? (await latestStates(index.id, liveDate)).values() : [];
  const upTo = scope === 'back_test' ? (backTested?.day ?? '') : lastDay;
  const found = first <= upTo ? await undecided(index, stored, scope, first, upTo) : undefined;
  // The live levels rest on the back-test, so they are calculated again with it.
  const outcome = found && (upTo < lastDay ? await attempt(index, stored, found.from, lastDay) : found.outcome);
  let [restatements, problem]: [Restatement[], string?] = [[]];
  try {
    problem = outcome && ('problem' in outcome ? outcome.problem : await lostData(index, stored, outcome));
    if (outcome && !('problem' in outcome) && !problem) restatements = await withOverlays(outcome, stored);
  } catch (error) {
    if (!isExpected(error)) throw error;
    problem = error.message;
  }
  const movesLive = scope === 'back_test' && restatements.at(0)?.changes.some(({ day }) => day >= liveDate);
  const sheet = {
    summary: problem
      ? 'Nothing can be restated until the data is mended.'
      : found
        ? summaryOfChanges(restatements, scope)
        : 'On the data as it is now, no published level differs.',
    warnings: [
      problem,
      found?.reopens &&
        'It reaches into days that the committee has decided on before. A restatement would change those too.',
      movesLive && 'The live levels rest on the back-test, so some of them would change too.',
    ].filter((warning) => typeof warning === 'string'),
    tables: restatements.map((each) => restatementTable(restatedLevels(each))),
  };
  const fingerprint = hashOf([
    problem,
    restatements.map(({ indexId, changes, calculated }) => [indexId, changes, calculated.states]),
  ]);
  return { restatements, baseline: found?.baseline, marketVersion: stored.version, problem, sheet, fingerprint };
}

export const isCalledFor = ({ restatements, problem }: Correction): boolean => restatements.length > 0 || !!problem;

const MOST_CACHED = 12;

/** What the present data would make of an index's levels from a day on, apart from the differences that are decided. */
export async function workOutCorrection(index: StoredIndex, scope: CorrectionScope, from: Day): Promise<Correction> {
  const stored = await loadMarket();
  const [state] = await db().$queryRaw<object[]>`
    SELECT (SELECT max(id) FROM "Checkpoint"), count(*)::int FROM "Proposal" WHERE "indexId" = ${index.id} AND status = 'in_effect'`;
  return cachedLatest('corrections', MOST_CACHED, hashOf([index.id, scope, from, stored.version, state]), () =>
    correctionFrom(index, stored, scope, from),
  );
}

export const liveCorrection = async (proposal: Proposal): Promise<Correction> =>
  workOutCorrection(await ownIndexOf(proposal), scopeOf(proposal), dayOfProposal(proposal));

/** For each scope, the first day of an index that a change of the market can have moved. */
export function reachOf(change: MarketChange, index: StoredIndex): Record<CorrectionScope, Day | undefined> {
  const { liveDate, lastDay = '', rulebook } = index;
  const [level, selection] = [firstDayOf(change, 'level', index), firstDayOf(change, 'selection', index)];
  const first = [level, selection]
    .flatMap((day) => day ?? [])
    .sort()
    .at(0);
  const published = (day: Day | undefined): Day | undefined => (day && day <= lastDay ? day : undefined);
  return {
    correction: published(level && later(level, liveDate)),
    back_test: published(first && first < liveDate ? later(first, rulebook.start.date) : undefined),
  };
}

/** The differences of an index's that a committee has decided to leave, each with the last day that it saw. */
export async function declinedOf(
  index: StoredIndex,
): Promise<{ proposal: Proposal; upTo: Day; changes: LevelChange[] }[]> {
  const { dependencies } = await familyOf(index);
  const declined = await decidedCorrections([index.id, ...dependencies.map(({ id }) => id)], { declinedOnly: true });
  return declined.flatMap(({ proposal, baseline, restatements }) => {
    const own = restatements.find(({ indexId }) => indexId === index.id);
    const upTo = (proposal.indexId === index.id ? baseline?.upTo : undefined) ?? own?.calculated.day;
    return upTo ? { proposal, upTo, changes: own?.changes ?? [] } : [];
  });
}
