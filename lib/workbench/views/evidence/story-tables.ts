// What a person reads in a pack beside its record.
import { groupBy } from '../../../engine/collections';
import { toCsv } from '../../../files/csv-out';
import { proposalPath } from '../../../wording/paths';
import type { Entry } from '../../base/audit';
import { db } from '../../base/db';
import { addressOf } from '../../base/mail';
import { bearingOn, verdictRecords } from '../../decisions/relevance/verdict-records';
import { DETAILS } from './entry-details';
import { PACK_PATHS } from './pack-format';

/** The entries about proposals, matter by matter. */
export async function mattersTable(entries: readonly Entry[]): Promise<string> {
  const mentions = entries.map((entry) => ({ entry, ...DETAILS.mention(entry) }));
  const proposals = await db().proposal.findMany({
    where: { id: { in: [...new Set(mentions.flatMap(({ proposalId }) => proposalId ?? []))] } },
    include: { announcement: { select: { slug: true } }, submissions: { select: { hash: true } } },
    orderBy: { createdAt: 'asc' },
  });
  const known = new Map(
    proposals.flatMap((proposal) => {
      const { id, kind, reviewId, announcement, submissions } = proposal;
      const keys = [id, announcement?.slug, kind === 'review' && reviewId, ...submissions.map(({ hash }) => hash)];
      return keys.flatMap((key) => (key ? [[key, proposal] as const] : []));
    }),
  );
  const steps = mentions.flatMap(({ entry, proposalId, hash, reviewId, slug }) => {
    const proposal = known.get(proposalId ?? hash ?? reviewId ?? slug ?? '');
    return proposal ? { entry, proposal } : [];
  });
  return toCsv([
    ['matter', 'entry', 'at', 'who', 'what', 'reason', 'file', 'address'],
    ...[...groupBy(steps, ({ proposal }) => proposal.matterId).values()].flatMap((own) =>
      own.map(({ entry, proposal: { id, kind } }) => [
        own[0].proposal.title,
        entry.number,
        entry.at,
        entry.actorName,
        entry.summary,
        entry.action === 'proposal.comment' ? DETAILS.comment(entry).text : entry.reason,
        PACK_PATHS.decision(kind, id),
        addressOf(proposalPath(id)),
      ]),
    ),
  ]);
}

export async function verdictsTable(indexId: string, until: string): Promise<string> {
  const records = await verdictRecords({ ...(await bearingOn(indexId)), at: { lte: new Date(until) } });
  return toCsv([
    ['review', 'id', 'name', 'verdict', 'reason', 'given_by', 'given_at', 'signed_off_by', 'signed_off_at'],
    ...records.map(({ scheduledDay, securityId, name, verdict, reason, authorName, at, signOff }) => [
      scheduledDay,
      securityId,
      name,
      verdict,
      reason,
      authorName,
      at,
      ...(signOff && signOff.at <= until ? [signOff.name, signOff.at] : ['', '']),
    ]),
  ]);
}
