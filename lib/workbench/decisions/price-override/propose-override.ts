import type { Day } from '../../../engine/day';
import { dec } from '../../../engine/decimal';
import { formatMoney } from '../../../wording/actions';
import { formatDay } from '../../../wording/format';
import { authorize, type Person } from '../../base/access';
import { change } from '../../base/db';
import { invalid } from '../../base/errors';
import { propose } from '../../deciding/propose';
import { loadMarket } from '../../record/market/load-market';
import { closeOn, NO_CLOSE, priceOverrideKind, type OverrideContent } from './kind';

/** Proposes another close for one security and day, for every index. Returns the proposal's id. */
export function proposePriceOverride({
  actor,
  securityId: id,
  day,
  close,
  reason,
}: {
  actor: Person;
  securityId: string;
  day: Day;
  close: string;
  reason: string;
}): Promise<string> {
  return change(async () => {
    authorize(actor, 'propose');
    const { market } = await loadMarket();
    const listing = market.find(id);
    if (!listing) throw invalid(`There is no security with the id ${id}.`);
    if (day > (market.lastPriceDay ?? '')) throw invalid(`There are no prices for ${formatDay(day)} yet.`);
    if (!dec(close).gt(0)) throw invalid('A close must be above 0.');
    if (!reason.trim()) throw invalid('Give the reason for the override, with the source of your price.');
    const was = closeOn(listing, day);
    if (was === close) throw invalid('That is its close already.');

    const [{ name }, currency] = [listing.security, listing.quoteCurrency(day)];
    const before = listing.closeBefore(day);
    const summary = `The close of ${name} on ${formatDay(day)} is set to ${formatMoney(currency, close)}${was === NO_CLOSE ? ', where there was none' : `, in place of ${formatMoney(currency, was)}`}.${before ? ` The close before was ${formatMoney(currency, before)}.` : ''}`;
    const sheet = {
      summary,
      warnings: [
        'It holds for every index. A level that is published already changes only if its committee restates it.',
      ],
      tables: [],
    };
    const content: OverrideContent = { id, date: day, close, was };
    return propose(
      actor,
      { kind: priceOverrideKind, title: `Price override: ${name}, ${formatDay(day)}`, day, content, sheet },
      { note: reason },
    );
  });
}
