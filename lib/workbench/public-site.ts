import type { AnnouncementFacts } from './announcements/facts';
import { db, fromJson } from './db';
import { notFound } from './errors';
import { factsOf, summaryOf, type IndexFacts, type IndexSummary } from './indices/index-facts';
import { findIndices, type StoredIndex } from './indices/stored-index';

// All that needs no sign-in. It reads levels, closing compositions and publications, and never a proposal.

export interface PublishedAnnouncement {
  slug: string;
  indexId: string;
  title: string;
  text: string;
  facts: AnnouncementFacts;
  at: string;
}

/** An index is public from its first live level. */
const isLive = ({ lastDay, liveDate }: StoredIndex): boolean => !!lastDay && lastDay >= liveDate;

export const listPublicIndices = async (): Promise<IndexSummary[]> =>
  Promise.all((await findIndices()).filter(isLive).map(summaryOf));

export async function viewPublicIndex({
  indexId,
  variant,
}: {
  indexId: string;
  variant?: string;
}): Promise<IndexFacts> {
  const [index] = (await findIndices({ id: indexId })).filter(isLive);
  if (!index) throw notFound('There is no such index.');
  return factsOf(index, variant);
}

/** Newest first. */
export async function listPublications(
  where: { indexId?: string; slug?: string } = {},
): Promise<PublishedAnnouncement[]> {
  const rows = await db().publication.findMany({ where, orderBy: { at: 'desc' } });
  return rows.map((row) => ({ ...row, facts: fromJson<AnnouncementFacts>(row.facts), at: row.at.toISOString() }));
}

export async function viewPublication({ slug }: { slug: string }): Promise<PublishedAnnouncement> {
  const [publication] = await listPublications({ slug });
  if (!publication) throw notFound('There is no such announcement.');
  return publication;
}
