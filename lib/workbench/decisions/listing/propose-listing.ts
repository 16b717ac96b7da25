import * as z from 'zod';
import { variantOrFirst } from '../../../engine/rulebook/family';
import { isIsin, NOT_AN_ISIN } from '../../../files/isin';
import { authorize, SYSTEM, type Person } from '../../base/access';
import { change, db, fromJson, toJson } from '../../base/db';
import { invalid } from '../../base/errors';
import { ownPage } from '../../deciding/own-page';
import { propose } from '../../deciding/propose';
import { getIndex, ownIndexOf, storedIdentifiers, type StoredIndex } from '../../record/indices/stored-index';
import { moveTo, type ProposalKindRules } from '../../record/proposals/proposal';
import { text } from '../../record/shapes';

/** How an index appears to the outside. */
type Listed = Pick<StoredIndex, 'private' | 'identifiers'>;

const listingContent = z.object({
  private: z.boolean(),
  identifiers: storedIdentifiers,
  /** How it was listed, in words. */
  was: text,
});

function describeListing({ private: hidden, identifiers }: Listed): string {
  const codes = identifiers.map(
    ({ variant, isin, ticker }) =>
      `${[isin && `ISIN ${isin}`, ticker && `ticker ${ticker}`].filter(Boolean).join(', ')} for ${variant}`,
  );
  return `${hidden ? 'private' : 'public'}, with ${codes.join('; ') || 'no identifiers'}`;
}

export const listingRules: ProposalKindRules = {
  decidedBy: 'one-colleague',
  path: ownPage,
  async differences(proposal, submission) {
    const index = await ownIndexOf(proposal);
    const [{ was }, now] = [fromJson(listingContent, submission.content), describeListing(index)];
    return was === now ? [] : [{ subject: index.rulebook.name, what: 'Listing', was, now }];
  },
  async onApproved(proposal, submission) {
    const wanted = fromJson(listingContent, submission.content);
    await db().index.update({
      where: { id: proposal.indexId ?? '' },
      data: { private: wanted.private, identifiers: toJson(wanted.identifiers) },
    });
    await moveTo('in_effect', SYSTEM, proposal);
  },
};

/** Proposes to make an index private or public, or to give it identifiers. Returns the proposal's id. */
export function proposeListing({
  actor,
  indexId,
  ...wanted
}: Listed & { actor: Person; indexId: string }): Promise<string> {
  return change(async () => {
    const index = await getIndex(indexId);
    authorize(actor, 'propose', index);
    const { rulebook, workingDay } = index;
    for (const { isin, variant } of wanted.identifiers) {
      if (variantOrFirst(rulebook, variant) !== variant) throw invalid(`This index has no ${variant} variant.`);
      if (isin && !isIsin(isin)) throw invalid(`${isin} ${NOT_AN_ISIN}.`);
      if (isin && rulebook.guideline?.identifiers.some((official) => official.isin === isin))
        throw invalid(`${isin} belongs to the official index, which this is not. Give an ISIN of your own.`);
    }
    const [was, now] = [describeListing(index), describeListing(wanted)];
    if (was === now) throw invalid('That is how it is listed already.');
    const warnings =
      wanted.private === index.private
        ? []
        : [
            wanted.private
              ? 'Announcements that are public already stay public.'
              : 'All of its levels, compositions and announcements become public.',
          ];
    const sheet = { summary: `The ${rulebook.name} will be ${now}. It is now ${was}.`, warnings, tables: [] };
    return propose(
      actor,
      {
        kind: 'listing',
        index,
        title: `${rulebook.name}: public listing`,
        day: workingDay,
        content: { ...wanted, was },
        sheet,
      },
      {},
    );
  });
}
