import { variantOrFirst } from '../../../engine/rulebook/family';
import { isIsin, NOT_AN_ISIN } from '../../../files/isin';
import { authorize, type Person } from '../../base/access';
import { change } from '../../base/db';
import { checkUnchanged, type Editing } from '../../base/edits';
import { invalid } from '../../base/errors';
import { propose } from '../../deciding/propose';
import { getIndex } from '../../record/indices/stored-index';
import { describeListing, listingKind, type Listed } from './kind';

/** Proposes to make an index private or public, or to give it identifiers. Returns the proposal's id. */
export function proposeListing({
  actor,
  indexId,
  follows,
  seen,
  ...wanted
}: Listed & Editing & { actor: Person; indexId: string; follows?: string }): Promise<string> {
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
    checkUnchanged(seen, was, 'The listing');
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
        kind: listingKind,
        index,
        title: `${rulebook.name}: public listing`,
        day: workingDay,
        content: { ...wanted, was },
        sheet,
      },
      { follows },
    );
  });
}
