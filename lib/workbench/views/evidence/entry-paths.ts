import { announcementPath, dayPath, indexPath, proposalPath, reviewPath, securityPath } from '../../../wording/paths';
import { entryOf } from '../../base/audit';
import { traitsOf } from '../../base/audit-actions';
import { db, toDay } from '../../base/db';
import type { AuditEntry } from '../../generated/client';
import { DETAILS } from './entry-details';

/** Finds the page that each of some entries is about, in a few queries for all of them. */
export async function pathsOf(entries: readonly AuditEntry[]): Promise<(entry: AuditEntry) => string | undefined> {
  const mentioned = new Map(entries.map((entry) => [entry, DETAILS.mention(entryOf(entry))]));
  const all = (name: 'hash' | 'reviewId'): string[] => [
    ...new Set([...mentioned.values()].flatMap((each) => each[name] ?? [])),
  ];
  const submissions = await db().submission.findMany({
    where: { hash: { in: all('hash') } },
    select: { hash: true, proposalId: true },
  });
  const reviews = await db().review.findMany({ where: { id: { in: all('reviewId') } }, omit: { context: true } });
  const [proposalOf, reviewOf] = [
    new Map(submissions.map(({ hash, proposalId }) => [hash, proposalId])),
    new Map(reviews.map((review) => [review.id, review])),
  ];

  return (entry) => {
    const {
      hash = '',
      proposalId = proposalOf.get(hash),
      reviewId = '',
      slug,
      importId,
      securityId,
      day,
      to,
    } = mentioned.get(entry) ?? {};
    const [{ indexId }, { topic }, review] = [entry, traitsOf(entry), reviewOf.get(reviewId)];
    if (proposalId) return proposalPath(proposalId);
    if (review)
      return reviewPath(review.indexId, toDay(review.scheduledDay), topic === 'relevance' ? 'relevance' : 'decision');
    if (slug) return announcementPath(slug);
    if (importId) return `/data/imports/${importId}`;
    if (securityId) return securityPath(securityId);
    if (!indexId) return undefined;
    return topic === 'levels' ? dayPath(indexId, to ?? day ?? '') : indexPath(indexId);
  };
}
