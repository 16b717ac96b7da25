import { variantOrFirst, variantsOf, type LevelKind } from '../../../engine/rulebook/family';
import { listed } from '../../../wording/format';
import { notFound } from '../../base/errors';
import { findIndices, isPublicYet, type StoredIndex } from '../../record/indices/stored-index';

// All in this folder needs no sign-in. It reads levels, closes and publications, and no decision that is not yet announced.

/** Someone outside. A person who is signed in, or a key with the scope, reads the private indices too. */
export interface Reader {
  seesPrivate: boolean;
}

export const STRANGER: Reader = { seesPrivate: false };

/** An index can be read from its first live level. */
export const readableIndices = async ({ seesPrivate }: Reader, id?: string): Promise<StoredIndex[]> =>
  (await findIndices({ id, private: seesPrivate ? undefined : false })).filter(isPublicYet);

/** A private index is refused in the same words as one that does not exist. */
export async function readableIndex(reader: Reader, indexId: string): Promise<StoredIndex> {
  const [index] = await readableIndices(reader, indexId);
  if (!index) throw notFound('There is no such index.');
  return index;
}

/** Unlike the pages, a file or a program gets no other variant than the one that it asked for. */
export function exactVariant({ rulebook }: StoredIndex, wanted: string | undefined): LevelKind {
  const variant = variantOrFirst(rulebook, wanted);
  if (wanted && variant !== wanted)
    throw notFound(`This index has no ${wanted} variant. Ask for ${listed(variantsOf(rulebook), 'or')}.`);
  return variant;
}
