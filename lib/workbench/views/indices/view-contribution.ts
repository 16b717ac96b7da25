import { contributions } from '../../../engine/basket/contribution';
import { versionLevel, versionRate } from '../../../engine/basket/currency-version';
import { addDays, addMonths, type Day } from '../../../engine/day';
import { ONE } from '../../../engine/decimal';
import { variantOrFirst, type LevelKind } from '../../../engine/rulebook/family';
import { isBasket } from '../../../engine/rulebook/kind';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { authorize, type Actor } from '../../base/access';
import { notFound } from '../../base/errors';
import { heavy } from '../../base/heavy';
import { levelsOf } from '../../record/indices/levels';
import type { LevelPoint } from '../../record/indices/performance';
import { resume, stepsUpTo } from '../../record/indices/replay';
import { getIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';

export interface ContributionView {
  rulebook: Rulebook;
  variant: LevelKind;
  liveDate: Day;
  /** The published levels at the ends of the period. */
  from: LevelPoint;
  to: LevelPoint;
  /** In index points, largest first. */
  lines: { id: string; name: string; sector?: string; points: number }[];
  /** Costs and rounding, the rate to a further currency, and any change of data that was not restated. */
  rest: number;
}

interface Period {
  indexId: string;
  variant: LevelKind;
  from: Day;
  to: Day;
}

async function linesOver({ indexId, variant, from, to }: Period): Promise<ContributionView['lines']> {
  const stored = await loadMarket();
  const { market } = stored;
  const resumed = (await resume(await getIndex(indexId), stored, { before: addDays(from, 1) })).variants.find(
    (each) => each.variant === variant,
  );

  const totals = new Map<string, number>();
  for (const { previous, state } of resumed ? stepsUpTo(resumed, to) : []) {
    const basket = resumed?.calculator.on(state.day).basket;
    if (!basket || previous?.kind !== 'basket' || state.day <= from) continue;
    // In a further currency each counts at the day's rate, and what the rate itself does is left to the rest.
    const scale = versionLevel(basket, ONE, versionRate(basket, state.day)).toNumber();
    for (const [id, points] of contributions(basket, previous)) totals.set(id, (totals.get(id) ?? 0) + points * scale);
  }
  return [...totals]
    .map(([id, points]) => ({
      id,
      name: market.listing(id).security.name,
      sector: market.listing(id).security.sector,
      points,
    }))
    .sort((a, b) => b.points - a.points);
}

export const contributionsOver = heavy('contribution', linesOver, ({ from, to }) => addMonths(from, 3) < to);

/** Which components made the return between two closes. By default, over the last month. */
export async function viewContribution(options: {
  actor: Actor;
  indexId: string;
  variant?: string;
  from?: Day;
  to?: Day;
}): Promise<ContributionView> {
  const index = await getIndex(options.indexId);
  authorize(options.actor, 'see what is not yet public', index);
  const { rulebook, liveDate } = index;
  const variant = variantOrFirst(rulebook, options.variant);
  const levels = await levelsOf(index, variant);
  if (!isBasket(rulebook) || levels.length === 0) throw notFound('This index has no components.');
  const onOrBefore = (wanted: Day): LevelPoint => levels.findLast(({ day }) => day <= wanted) ?? levels[0];
  const end = options.to ?? levels[levels.length - 1].day;
  const [from, to] = [options.from ?? addMonths(end, -1), end].sort().map(onOrBefore);

  const lines = await contributionsOver({ indexId: index.id, variant, from: from.day, to: to.day });
  return {
    rulebook,
    variant,
    liveDate,
    from,
    to,
    lines,
    rest: lines.reduce((rest, { points }) => rest - points, Number(to.level) - Number(from.level)),
  };
}
