import type { SourceFile } from '../../../files/tables/read-table';
import { authorize, may, type Actor } from '../../base/access';
import { notFound } from '../../base/errors';
import { siteDocuments, type SiteDocument } from '../../record/announcements/site-documents';
import { findIndices, type StoredIndex } from '../../record/indices/stored-index';
import { attachedFile } from '../../record/proposals/attachment';
import { getProposal } from '../../record/proposals/proposal';
import { readableIndices, type Reader } from './reader';

export type ListedSiteDocument = SiteDocument & { indexName?: string };

const among = async (indices: readonly StoredIndex[]): Promise<ListedSiteDocument[]> =>
  (await siteDocuments()).flatMap((each) => {
    const index = indices.find(({ id }) => id === each.indexId);
    return each.indexId && !index ? [] : { ...each, indexName: index?.rulebook.name };
  });

/** An index's documents can be read by whoever can read the index. */
export const listPublicDocuments = async (reader: Reader): Promise<ListedSiteDocument[]> =>
  among(await readableIndices(reader));

export async function publicDocument({ reader, id }: { reader: Reader; id: string }): Promise<SourceFile> {
  const found = (await listPublicDocuments(reader)).find((each) => each.id === id);
  if (!found) throw notFound('There is no such document.');
  return { name: `${found.title}.pdf`, bytes: (await attachedFile(await getProposal(id))).bytes };
}

/** The same in the workbench, with those of indices that are not live yet. */
export async function viewSiteDocuments({ actor }: { actor: Actor }): Promise<ListedSiteDocument[]> {
  authorize(actor, 'propose');
  return among((await findIndices()).filter((index) => may(actor, 'propose', index)));
}
