import { randomInt } from 'node:crypto';
import type { HolidayRow } from '../../../engine/calendar/calendars';
import { groupBy } from '../../../engine/collections';
import { earlier } from '../../../engine/day';
import type { Listing } from '../../../engine/market/listing';
import type { Market } from '../../../engine/market/market';
import type { ActionRow, SharesRow } from '../../../engine/market/rows';
import { actionsWithoutJump } from '../../../quality/price-checks';
import { adjustedFindings, shareJumps } from '../../../quality/record-checks';
import { formatDay, plural } from '../../../wording/format';
import { indexPath } from '../../../wording/paths';
import { db } from '../../base/db';
import { canonical } from '../../base/hash';
import { dayOfProposal } from '../../deciding/dated-kind';
import { differencesOf, pathOfProposal } from '../../deciding/kind';
import { liveCorrection, reachOf, workOutCorrection } from '../../decisions/correction/correction';
import {
  openCorrection,
  SCOPES_OF_CORRECTION,
  type Correction,
  type CorrectionScope,
} from '../../decisions/correction/stored-correction';
import { kindOf } from '../../kinds/kinds';
import { findIndices, type StoredIndex } from '../../record/indices/stored-index';
import { changeBy, type MarketChange } from '../../record/market/changes';
import { supposing } from '../../record/market/load-market';
import { withDelta, type MarketDelta, type StoredMarket } from '../../record/market/market-state';
import { supersedingKey } from '../../record/market/new-rows';
import type { Touched } from './stored-upload';

/** Where closes do not move on the day of a split, a vendor has probably adjusted them for it. */
function adjustedWarnings(market: Market, ids: Iterable<string>): string[] {
  return [...ids].flatMap((id) =>
    actionsWithoutJump(market, market.listing(id))
      .filter(({ type }) => type === 'split')
      .map(
        (action) =>
          `The closes of ${market.listing(id).security.name} look already adjusted for its split of ${formatDay(action.ex_date)}. An index needs them as traded, or it counts the split twice.`,
      ),
  );
}

/** The rest are under Checks. */
const MOST_WARNINGS = 20;

function warningsIn(market: Market, delta: MarketDelta): string[] {
  const ids = securitiesIn(delta);
  const years = new Set(
    delta.rows.flatMap(({ table, values }) =>
      table === 'holidays' ? supersedingKey(table, values as HolidayRow) : [],
    ),
  );
  // A day's new closes do not make old ones worth a word again.
  const withActions = new Set(
    delta.rows.flatMap(({ table, values }) => (table === 'actions' ? (values as ActionRow).id : [])),
  );
  const isNew = ({ id, prices: { days } }: Listing): boolean =>
    withActions.has(id) || delta.prices.some((prices) => prices.get(id)?.days[0] === days[0]);
  const offTick = [...ids]
    .map((id) => market.listing(id))
    .filter(isNew)
    .flatMap((listing) => adjustedFindings(market, listing));
  const counts = groupBy(
    delta.rows.flatMap(({ table, values }) => (table === 'shares' ? (values as SharesRow) : [])),
    ({ id }) => id,
  );
  const jumps = [...counts].flatMap(([id, rows]) =>
    shareJumps(market, market.listing(id), new Set(rows.map(({ date }) => date))),
  );
  return [
    ...market.calendars.droppedHolidays((exchange, year) => years.has(`${exchange}\n${year}`)),
    ...adjustedWarnings(market, ids),
    ...[...offTick, ...jumps].slice(0, MOST_WARNINGS).map(({ subject, message }) => `${subject}: ${message}`),
  ];
}

function effectOfCorrection({ restatements, problem }: Correction, scope: CorrectionScope): string | undefined {
  const days = [...new Set(restatements.at(0)?.changes.map(({ day }) => day))].sort();
  if (problem || restatements.length === 0) return problem;
  const which = scope === 'back_test' ? 'back-tested' : 'published';
  const what =
    days.length > 0
      ? `The ${which} levels of ${plural(days.length, 'day')} from ${formatDay(days[0])} would differ.`
      : `No ${which} level would differ as rounded, but the figures behind them would.`;
  return `${what} The committee would decide on a correction.`;
}

/** What a change would do to an index's past. A correction that is open already, and would stay as it is, is not its doing. */
async function touchedPast(index: StoredIndex, change: MarketChange, tried: StoredMarket): Promise<Touched[]> {
  const touched: Touched[] = [];
  const reach = reachOf(change, index);
  for (const scope of SCOPES_OF_CORRECTION) {
    const first = reach[scope];
    if (!first) continue;
    const open = await openCorrection(index.id, scope);
    const correction = await supposing(tried, () =>
      workOutCorrection(index, scope, earlier(first, open ? dayOfProposal(open) : first)),
    );
    if (open && (await liveCorrection(open)).fingerprint === correction.fingerprint) continue;
    const effect =
      effectOfCorrection(correction, scope) ??
      (open && 'Its open correction would close: no level would differ any more.');
    if (effect) touched.push({ title: index.rulebook.name, effect, path: indexPath(index.id) });
  }
  return touched;
}

/** The key of a market that is only tried. No stored version is negative, so nothing cached for it can be taken for a real one's. */
export const trialVersion = (): number => -randomInt(1, 2 ** 47);

/** Tries another market: each index's past is calculated again on it, and each vote under way is checked against it. */
export async function touchedBy(change: MarketChange, tried: StoredMarket): Promise<Touched[]> {
  if (change.size === 0) return [];
  const touched: Touched[] = [];
  for (const index of await findIndices()) touched.push(...(await touchedPast(index, change, tried)));
  for (const proposal of await db().proposal.findMany({ where: { status: 'submitted' } })) {
    const kind = kindOf(proposal);
    const differences = await supposing(tried, () => differencesOf(kind, proposal));
    if (differences.length === 0 || canonical(differences) === canonical(await differencesOf(kind, proposal))) continue;
    const [{ subject, what }] = differences;
    touched.push({
      title: proposal.title,
      effect: `It would be outdated, by ${plural(differences.length, 'difference')}, first ${subject}: ${what}.`,
      path: await pathOfProposal(kind, proposal),
    });
  }
  return touched;
}

export async function importEffects(
  stored: StoredMarket,
  delta: MarketDelta,
): Promise<{ touched: Touched[]; warnings: string[] }> {
  const tried = withDelta(stored, trialVersion(), delta);
  return {
    touched: await touchedBy(changeBy(delta, stored, tried), tried),
    warnings: warningsIn(tried.market, delta),
  };
}

/** The same warnings, for an import that had no preview. */
export const warningsOf = (stored: StoredMarket, delta: MarketDelta): string[] =>
  warningsIn(withDelta(stored, stored.version + 1, delta).market, delta);

/** Those whose closes or actions it changes. */
const securitiesIn = ({ rows, prices }: MarketDelta): Set<string> =>
  new Set([
    ...prices.flatMap((columns) => [...columns.keys()]),
    ...rows.flatMap(({ table, values }) => (table === 'actions' ? (values as ActionRow).id : [])),
  ]);
