import { formatDay, listed, plural, spelledOut } from '../../../wording/format';
import type { Person } from '../../base/access';
import { audit } from '../../base/audit';
import { now } from '../../base/clock';
import { change, db } from '../../base/db';
import { checkUnchanged, type Editing } from '../../base/edits';
import { invalid } from '../../base/errors';
import { findOpenReview, type ReviewRef } from '../../record/reviews/stored-review';
import { queueOf } from './queue';
import type { QueueEntry } from './stored-queue';

interface Assessing extends ReviewRef, Editing {
  actor: Person;
  securityId: string;
  relevant: boolean;
  category?: string;
  reason: string;
}

/** What an assessor has before them. */
export const assessedPartOf = ({ evidenceHash, verdict }: QueueEntry): unknown => [evidenceHash, verdict];

/** Records a verdict on one company. A later one supersedes it. */
export function assessCompany({
  actor,
  securityId,
  relevant,
  category,
  reason,
  seen,
  ...ref
}: Assessing): Promise<void> {
  return change(async () => {
    const subject = await findOpenReview(actor, 'assess relevance', ref);
    const { entries, categories } = await queueOf(subject, securityId);
    const entry = entries.find(({ id }) => id === securityId);
    if (!entry) throw invalid(`There is no security with the id ${securityId}.`);
    checkUnchanged(seen, assessedPartOf(entry), `The evidence on ${entry.name}, or its verdict,`);
    const categorised = relevant && categories.length > 0;
    if (categorised && !categories.includes(category ?? ''))
      throw invalid(`Choose its category: ${listed(categories.map(spelledOut), 'or')}.`);
    if (!reason.trim()) throw invalid('Give the reason for your verdict.');

    const { id: reviewId, proposal } = subject.review;
    const verdict = {
      securityId,
      relevant,
      category: categorised ? category : undefined,
      evidenceHash: entry.evidenceHash,
    };
    await db().assessment.create({
      data: { ...verdict, reviewId, reason, carriedOver: false, authorId: actor.id, at: now() },
    });
    const summary = `Judged ${entry.name} ${relevant ? 'relevant' : 'not relevant'} for “${proposal.title}”`;
    await audit(actor, {
      action: 'relevance.assess',
      indexId: ref.indexId,
      summary,
      reason,
      details: { reviewId, ...verdict },
    });
  });
}

/** Gives last time's verdict to every open company of which nothing new is known. Returns how many. */
export function carryOverVerdicts({ actor, ...ref }: ReviewRef & { actor: Person }): Promise<number> {
  return change(async () => {
    const subject = await findOpenReview(actor, 'assess relevance', ref);
    const { id: reviewId, proposal } = subject.review;
    const verdicts = (await queueOf(subject)).entries.flatMap(
      ({ id, open, unchanged, verdict, last, evidenceHash }) => {
        if (!open || !unchanged || verdict || !last) return [];
        const { relevant, category, reason = `Judged so on ${formatDay(last.day)}.` } = last;
        return { securityId: id, relevant, category, reason, evidenceHash };
      },
    );
    if (verdicts.length === 0) return 0;
    await db().assessment.createMany({
      data: verdicts.map((verdict) => ({ ...verdict, reviewId, carriedOver: true, authorId: actor.id, at: now() })),
    });
    const summary = `Carried over ${plural(verdicts.length, 'unchanged verdict')} for “${proposal.title}”`;
    await audit(actor, {
      action: 'relevance.carry-over',
      indexId: ref.indexId,
      summary,
      details: { reviewId, verdicts },
    });
    return verdicts.length;
  });
}
