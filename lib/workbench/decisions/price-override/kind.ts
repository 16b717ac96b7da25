import * as z from 'zod';
import { addDays, type Day } from '../../../engine/day';
import type { Listing } from '../../../engine/market/listing';
import { formatDay } from '../../../wording/format';
import { securityPath } from '../../../wording/paths';
import { undecidedFlag } from '../../deciding/dated-kind';
import { summaryAsVoted, type Kind } from '../../deciding/kind';
import { storeDecision } from '../../deciding/store-decision';
import { PRICE_OVERRIDES } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import { text } from '../../record/shapes';

const overrideContent = z.object({
  id: text,
  date: text,
  close: text,
  /** The close that it replaces. */
  was: text,
});

export type OverrideContent = z.output<typeof overrideContent>;

export const NO_CLOSE = 'none';

export const closeOn = (listing: Listing, day: Day): string =>
  (listing.lastCloseDay(day) === day ? listing.closeBefore(addDays(day, 1))?.toFixed() : undefined) ?? NO_CLOSE;

export const priceOverrideKind: Kind<OverrideContent> = {
  name: 'price_override',
  content: overrideContent,
  decidedBy: 'one-colleague',
  namesCompanies: true,
  async differences({ content: { id, date, was } }) {
    const listing = (await loadMarket()).market.listing(id);
    const now = closeOn(listing, date);
    return now === was ? [] : [{ subject: listing.security.name, what: `Close of ${formatDay(date)}`, was, now }];
  },
  flags: (pending, { previousDay, day, held }) =>
    pending
      .filter(
        ({ status, content }) =>
          status === 'submitted' &&
          content &&
          held.has(content.id) &&
          previousDay < content.date &&
          content.date <= day,
      )
      .map((proposal) => ({
        ...undecidedFlag(proposal),
        blocking: true,
        remedy: 'A price override for this day must be decided or withdrawn first.',
      })),
  onApproved: ({ proposal, content: { id, date, close } }) =>
    storeDecision(proposal, PRICE_OVERRIDES, [{ key: `${date}\n${id}`, values: { id, date, close } }]),
  isSameMatter: (one, other) => one.id === other.id && one.date === other.date,
  form: async ({ content: { id, date, close } }) => ({ path: securityPath(id), values: { day: date, close } }),
  revocation: { instead: 'An approved override is on record at once. To take it back, override that close again.' },
  task: { vote: 'Approve' },
  registers: { discretion: summaryAsVoted, disregarded: summaryAsVoted },
};
