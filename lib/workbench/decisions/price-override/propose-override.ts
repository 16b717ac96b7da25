import { nextOpen } from '../../../engine/basket/next-open';
import type { Day } from '../../../engine/day';
import { dec } from '../../../engine/decimal';
import { formatMoney } from '../../../wording/actions';
import { formatDay } from '../../../wording/format';
import type { Sheet } from '../../../wording/sheet';
import { authorize, type Person } from '../../base/access';
import { latestDay } from '../../base/clock';
import { change } from '../../base/db';
import { invalid } from '../../base/errors';
import { levelEffect, levelsShown, onEachHolder } from '../../deciding/level-effects';
import { propose } from '../../deciding/propose';
import { projectedTo } from '../../record/indices/projection';
import { PRICE_OVERRIDES, type PriceOverride } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import { withDelta, type StoredMarket } from '../../record/market/market-state';
import { closeOn, NO_CLOSE, priceOverrideKind, type OverrideContent } from './kind';

/** That day's level of each index that holds the security, without the override and with it. */
async function levelsWith(stored: StoredMarket, override: PriceOverride): Promise<Pick<Sheet, 'tables' | 'warnings'>> {
  const { id, date: day } = override;
  const row = { table: PRICE_OVERRIDES, key: `${day}\n${id}`, importId: stored.version + 1, values: override };
  const tried = withDelta(stored, row.importId, { rows: [row], prices: [] });
  const { results, warnings } = await onEachHolder(stored, { id, day }, async (variants, index) => {
    const holds = variants.some(
      ({ basket, state }) =>
        basket.calendar.isOpen(day) && nextOpen(basket, state).holdings.some((each) => each.id === id),
    );
    return holds ? (await projectedTo(index, tried, day)).map((withIt, i) => levelEffect(variants[i], withIt, id)) : [];
  });
  return { tables: levelsShown(stored.market, results).tables, warnings };
}

/** Proposes another close for one security and day, for every index. Returns the proposal's id. */
export function proposePriceOverride({
  actor,
  securityId: id,
  day,
  close,
  reason,
  follows,
}: {
  follows?: string;
  actor: Person;
  securityId: string;
  day: Day;
  close: string;
  reason: string;
}): Promise<string> {
  return change(async () => {
    authorize(actor, 'propose');
    const stored = await loadMarket();
    const { market } = stored;
    const listing = market.find(id);
    if (!listing) throw invalid(`There is no security with the id ${id}.`);
    if (day > (market.lastPriceDayBy(await latestDay()) ?? ''))
      throw invalid(`There are no prices for ${formatDay(day)} yet.`);
    if (!dec(close).gt(0)) throw invalid('A close must be above 0.');
    if (!reason.trim()) throw invalid('Give the reason for the override, with the source of your price.');
    const was = closeOn(listing, day);
    if (was === close) throw invalid('That is its close already.');

    const [{ name }, currency] = [listing.security, listing.quoteCurrency(day)];
    const before = listing.closeBefore(day);
    const summary = `The close of ${name} on ${formatDay(day)} is set to ${formatMoney(currency, close)}${was === NO_CLOSE ? ', where there was none' : `, in place of ${formatMoney(currency, was)}`}.${before ? ` The close before was ${formatMoney(currency, before)}.` : ''}`;
    const levels = await levelsWith(stored, { id, date: day, close });
    const sheet = {
      summary,
      warnings: [
        ...levels.warnings,
        'It holds for every index. A level that is published already changes only if its committee restates it.',
      ],
      tables: levels.tables,
    };
    const content: OverrideContent = { id, date: day, close, was };
    return propose(
      actor,
      { kind: priceOverrideKind, title: `Price override: ${name}, ${formatDay(day)}`, day, content, sheet },
      { note: reason, follows },
    );
  });
}
