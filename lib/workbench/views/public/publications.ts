import type { Day } from '../../../engine/day';
import type { AnnouncementFacts, Texts } from '../../../wording/announcements/facts';
import { folded } from '../../../wording/format';
import { db, fromJson, toDate, toDay } from '../../base/db';
import { notFound } from '../../base/errors';
import type { Prisma } from '../../generated/client';
import { storedFacts, storedTexts } from '../../record/announcements/stored-facts';
import { readableIndices, STRANGER, type Reader } from './reader';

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
  revokedBy?: string;
  /** The latest announcement that changes its terms or its day. */
  changedBy?: string;
  /** When the last of those three was published. */
  amendedAt?: string;
  chain: { number: number; head: string };
}

export interface PublicationFilter {
  slug?: string;
  /** A notice for all indices is one of each index that can be read. */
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
  reader: Reader = STRANGER,
): Promise<PublishedAnnouncement[]> {
  const { slug, indexId, kind, search = '', from, to, before, limit } = filter;
  const readable: Prisma.PublicationWhereInput = reader.seesPrivate
    ? {}
    : { OR: [{ restricted: false }, { index: { private: false } }] };
  const words = folded(search.replaceAll('\0', '')).split(/\s+/).filter(Boolean).slice(0, MOST_WORDS);
  const hasGeneral =
    !!indexId && (kind ?? 'notice') === 'notice' && (await readableIndices(reader, indexId)).length > 0;
  // An erratum may name another index, and those who follow the first must hear of it too.
  const notices = hasGeneral
    ? await db().publication.findMany({ where: { indexId, kind: 'notice' }, select: { slug: true } })
    : [];
  const rows = await db().publication.findMany({
    where: {
      ...readable,
      slug,
      kind,
      effectiveDay: { gte: from && toDate(from), lte: to && toDate(to) },
      chainNumber: { lt: before },
      // Prisma leaves the wildcards of LIKE as they are.
      AND: [
        hasGeneral
          ? { OR: [{ indexId }, { indexId: null }, { supersedes: { in: notices.map((each) => each.slug) } }] }
          : { indexId },
        ...words.map((word) => ({ words: { contains: word.replace(/[\\%_]/g, '\\$&') } })),
      ],
    },
    omit: { words: true },
    orderBy: { chainNumber: 'desc' },
    take: limit,
  });
  const amending = await db().publication.findMany({
    where: { AND: [readable, { OR: [{ supersedes: { not: null } }, { overtakes: { isEmpty: false } }] }] },
    select: { slug: true, kind: true, supersedes: true, overtakes: true, at: true },
    orderBy: { chainNumber: 'desc' },
  });
  const since = (
    own: string,
  ): Pick<PublishedAnnouncement, 'supersededBy' | 'revokedBy' | 'changedBy' | 'amendedAt'> => {
    const all = amending.filter(({ supersedes, overtakes }) => supersedes === own || overtakes.includes(own));
    const overtaking = all.filter(({ supersedes }) => supersedes !== own);
    return {
      supersededBy: all.find(({ supersedes }) => supersedes === own)?.slug,
      revokedBy: overtaking.find((each) => each.kind === 'revocation')?.slug,
      changedBy: overtaking.find((each) => each.kind !== 'revocation')?.slug,
      amendedAt: all.at(0)?.at.toISOString(),
    };
  };
  return rows.map((row) => ({
    slug: row.slug,
    indexId: row.indexId ?? undefined,
    issuer: row.issuer,
    texts: fromJson(storedTexts, row.texts),
    facts: fromJson(storedFacts, row.facts),
    at: row.at.toISOString(),
    closeDay: row.closeDay ? toDay(row.closeDay) : undefined,
    ...since(row.slug),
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
