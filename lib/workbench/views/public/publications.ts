import type { Day } from '../../../engine/day';
import type { AnnouncementFacts, Texts } from '../../../wording/announcements/facts';
import { folded } from '../../../wording/format';
import { db, fromJson, toDate, toDay } from '../../base/db';
import { notFound } from '../../base/errors';
import type { Prisma } from '../../generated/client';
import { storedFacts, storedTexts } from '../../record/announcements/stored-facts';
import { STRANGER, type Reader } from './reader';

export interface PublishedAnnouncement {
  slug: string;
  indexId?: string;
  issuer: string;
  texts: Texts;
  facts: AnnouncementFacts;
  at: string;
  /** The day of the index's last level at the time. */
  closeDay?: Day;
  supersededBy?: string;
  chain: { number: number; head: string };
}

export interface PublicationFilter {
  slug?: string;
  indexId?: string;
  kind?: string;
  /** Words that must all be in it. */
  search?: string;
  /** Of the effective day. */
  from?: Day;
  to?: Day;
  /** Only those published before this entry of the audit chain. */
  before?: number;
  limit?: number;
}

const MOST_WORDS = 12;

/** Newest first. */
export async function listPublications(
  filter: PublicationFilter = {},
  { seesPrivate }: Reader = STRANGER,
): Promise<PublishedAnnouncement[]> {
  const { slug, indexId, kind, search = '', from, to, before, limit } = filter;
  const readable: Prisma.PublicationWhereInput = seesPrivate
    ? {}
    : { OR: [{ restricted: false }, { index: { private: false } }] };
  const words = folded(search.replaceAll('\0', '')).split(/\s+/).filter(Boolean).slice(0, MOST_WORDS);
  const rows = await db().publication.findMany({
    where: {
      ...readable,
      slug,
      indexId,
      kind,
      effectiveDay: { gte: from && toDate(from), lte: to && toDate(to) },
      chainNumber: { lt: before },
      // Prisma leaves the wildcards of LIKE as they are.
      AND: words.map((word) => ({ words: { contains: word.replace(/[\\%_]/g, '\\$&') } })),
    },
    omit: { words: true },
    orderBy: { chainNumber: 'desc' },
    take: limit,
  });
  const errata = await db().publication.findMany({
    where: { ...readable, supersedes: { not: null } },
    select: { slug: true, supersedes: true },
  });
  return rows.map((row) => ({
    slug: row.slug,
    indexId: row.indexId ?? undefined,
    issuer: row.issuer,
    texts: fromJson(storedTexts, row.texts),
    facts: fromJson(storedFacts, row.facts),
    at: row.at.toISOString(),
    closeDay: row.closeDay ? toDay(row.closeDay) : undefined,
    supersededBy: errata.find(({ supersedes }) => supersedes === row.slug)?.slug,
    chain: { number: row.chainNumber, head: row.chainHead },
  }));
}

export async function viewPublication({
  reader,
  slug,
}: {
  reader?: Reader;
  slug: string;
}): Promise<PublishedAnnouncement> {
  const [publication] = await listPublications({ slug }, reader);
  if (!publication) throw notFound('There is no such announcement.');
  return publication;
}
