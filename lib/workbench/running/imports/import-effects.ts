import { randomInt } from 'node:crypto';
import { later } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import type { ActionRow } from '../../../engine/market/rows';
import { actionsWithoutJump } from '../../../quality/price-checks';
import { formatDay, plural } from '../../../wording/format';
import { indexPath } from '../../../wording/paths';
import { db } from '../../base/db';
import { differencesOf, pathOfProposal } from '../../deciding/kind';
import { workOutCorrection } from '../../decisions/correction/correction';
import { kindOf } from '../../kinds/kinds';
import { findIndices } from '../../record/indices/stored-index';
import { changeBy, firstDayOf } from '../../record/market/changes';
import { supposing } from '../../record/market/load-market';
import { withDelta, type MarketDelta, type StoredMarket } from '../../record/market/market-state';
import type { Touched } from './stored-upload';

/** Where closes do not move on the day of a split, a vendor has probably adjusted them for it. */
function adjustedWarnings(market: Market, ids: Iterable<string>): string[] {
  return [...ids].flatMap((id) =>
    actionsWithoutJump(market, market.listing(id))
      .filter(({ action }) => action.type === 'split')
      .map(
        ({ action }) =>
          `The closes of ${market.listing(id).security.name} look already adjusted for its split of ${formatDay(action.ex_date)}. An index needs them as traded, or it counts the split twice.`,
      ),
  );
}

/** Tries a delta: the engine calculates each live index again on it, and each open proposal is checked against it. */
export async function effectsOf(
  stored: StoredMarket,
  delta: MarketDelta,
): Promise<{ touched: Touched[]; warnings: string[] }> {
  const change = changeBy(delta, stored);
  if (change.size === 0) return { touched: [], warnings: [] };
  // No stored version is negative, so nothing that is cached for this trial can be taken for a real version's.
  const tried = withDelta(stored, -randomInt(1, 2 ** 47), delta);
  const touched: Touched[] = [];
  await supposing(tried, async () => {
    for (const index of await findIndices()) {
      const { id, rulebook, lastDay = '', liveDate } = index;
      const first = firstDayOf(change, 'level', index);
      const from = first && later(first, liveDate);
      const { restatements, problem } =
        from && from <= lastDay ? await workOutCorrection(index, from) : { restatements: [], problem: undefined };
      const days = [
        ...new Set(restatements.find(({ indexId }) => indexId === id)?.changes.map(({ day }) => day)),
      ].sort();
      const effect =
        problem ??
        (days.length > 0 &&
          `The published levels of ${plural(days.length, 'day')} from ${formatDay(days[0])} would differ. The committee would decide on a correction.`);
      if (effect) touched.push({ title: rulebook.name, effect, path: indexPath(id) });
    }
    for (const proposal of await db().proposal.findMany({ where: { status: 'submitted' } })) {
      const differences = await differencesOf(kindOf(proposal), proposal);
      const [{ subject, what } = { subject: '', what: '' }] = differences;
      if (differences.length > 0)
        touched.push({
          title: proposal.title,
          effect: `It would be outdated, by ${plural(differences.length, 'difference')}, first ${subject}: ${what}.`,
          path: await pathOfProposal(kindOf(proposal), proposal),
        });
    }
  });
  return { touched, warnings: adjustedWarnings(tried.market, securitiesIn(delta)) };
}

/** The same warnings, for an import that had no preview. */
export const warningsOf = (stored: StoredMarket, delta: MarketDelta): string[] =>
  adjustedWarnings(withDelta(stored, stored.version + 1, delta).market, securitiesIn(delta));

/** Those whose closes or actions it changes. */
const securitiesIn = ({ rows, prices }: MarketDelta): Set<string> =>
  new Set([
    ...prices.flatMap((columns) => [...columns.keys()]),
    ...rows.flatMap(({ table, values }) => (table === 'actions' ? (values as ActionRow).id : [])),
  ]);
