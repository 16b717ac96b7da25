import * as z from 'zod';
import { indexPath } from '../../../wording/paths';
import { db, toJson } from '../../base/db';
import type { Kind } from '../../deciding/kind';
import { ownIndexOf, storedIdentifiers, type StoredIndex } from '../../record/indices/stored-index';
import { text } from '../../record/shapes';

/** How an index appears to the outside. */
export type Listed = Pick<StoredIndex, 'private' | 'identifiers'>;

const listingContent = z.object({
  private: z.boolean(),
  identifiers: storedIdentifiers,
  /** How it was listed, in words. */
  was: text,
});

export function describeListing({ private: hidden, identifiers }: Listed): string {
  const codes = identifiers.map(
    ({ variant, isin, ticker }) =>
      `${[isin && `ISIN ${isin}`, ticker && `ticker ${ticker}`].filter(Boolean).join(', ')} for ${variant}`,
  );
  return `${hidden ? 'private' : 'public'}, with ${codes.join('; ') || 'no identifiers'}`;
}

/** As the fields of its form. */
export const listingValues = ({ private: hidden, identifiers }: Listed): Record<string, string | undefined> => ({
  private: hidden ? 'yes' : undefined,
  ...Object.fromEntries(
    identifiers.flatMap(({ variant, isin, ticker }) => [
      [`isin-${variant}`, isin],
      [`ticker-${variant}`, ticker],
    ]),
  ),
});

export const listingKind: Kind<Listed & { was: string }> = {
  name: 'listing',
  content: listingContent,
  decidedBy: 'one-colleague',
  async differences({ proposal, content: { was } }) {
    const index = await ownIndexOf(proposal);
    const now = describeListing(index);
    return was === now ? [] : [{ subject: index.rulebook.name, what: 'Listing', was, now }];
  },
  async onApproved({ proposal, content }) {
    await db().index.update({
      where: { id: proposal.indexId ?? '' },
      data: { private: content.private, identifiers: toJson(content.identifiers) },
    });
  },
  form: async ({ proposal, content }) => ({
    path: `${indexPath(proposal.indexId ?? '')}?tab=listing`,
    values: listingValues(content),
  }),
  revocation: { instead: 'An approved listing holds at once. To take it back, propose the earlier one again.' },
  task: { vote: 'Approve' },
  registers: {},
};
