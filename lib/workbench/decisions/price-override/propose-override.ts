import * as z from 'zod';
import { addDays, type Day } from '../../../engine/day';
import { dec } from '../../../engine/decimal';
import type { Listing } from '../../../engine/market/listing';
import { formatMoney } from '../../../wording/actions';
import { formatDay } from '../../../wording/format';
import { authorize, type Person } from '../../base/access';
import { change, fromJson } from '../../base/db';
import { invalid } from '../../base/errors';
import { ownPage } from '../../deciding/own-page';
import { propose } from '../../deciding/propose';
import { storeDecision } from '../../deciding/store-decision';
import { PRICE_OVERRIDES } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import type { ProposalKindRules } from '../../record/proposals/proposal';
import { text } from '../../record/shapes';

const overrideContent = z.object({
  id: text,
  date: text,
  close: text,
  /** The close that it replaces. */
  was: text,
});
type Content = z.output<typeof overrideContent>;

const NONE = 'none';

const closeOn = (listing: Listing, day: Day): string =>
  (listing.lastCloseDay(day) === day ? listing.closeBefore(addDays(day, 1))?.toFixed() : undefined) ?? NONE;

export const priceOverrideRules: ProposalKindRules = {
  decidedBy: 'one-colleague',
  path: ownPage,

  async differences(_proposal, submission) {
    const { id, date, was } = fromJson(overrideContent, submission.content);
    const listing = (await loadMarket()).market.listing(id);
    const now = closeOn(listing, date);
    return now === was ? [] : [{ subject: listing.security.name, what: `Close of ${formatDay(date)}`, was, now }];
  },

  onApproved(proposal, submission) {
    const { id, date, close } = fromJson(overrideContent, submission.content);
    return storeDecision(proposal, PRICE_OVERRIDES, [{ key: `${date}\n${id}`, values: { id, date, close } }]);
  },
};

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

    const { name, currency } = listing.security;
    const before = listing.closeBefore(day);
    const summary = `The close of ${name} on ${formatDay(day)} is set to ${formatMoney(currency, close)}${was === NONE ? ', where there was none' : `, in place of ${formatMoney(currency, was)}`}.${before ? ` The close before was ${formatMoney(currency, before)}.` : ''}`;
    const sheet = {
      summary,
      warnings: [
        'It holds for every index. A level that is published already changes only if its committee restates it.',
      ],
      tables: [],
    };
    const content: Content = { id, date: day, close, was };
    return propose(
      actor,
      { kind: 'price_override', title: `Price override: ${name}, ${formatDay(day)}`, day, content, sheet },
      { note: reason },
    );
  });
}
