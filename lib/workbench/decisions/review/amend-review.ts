import { dec } from '../../../engine/decimal';
import { describeException } from '../../../wording/decision';
import { formatPercent } from '../../../wording/format';
import { entryName } from '../../../wording/limits';
import { authorize, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db } from '../../base/db';
import { forbidden, invalid } from '../../base/errors';
import { findOpenReview, type ReviewRef, type ReviewSubject } from '../../record/reviews/stored-review';
import { workOut } from '../../record/reviews/work-out';
import { amendmentsFrom, liveInputs, type LiveInputs } from './review-inputs';

export type Amendment =
  | { kind: 'include' | 'exclude'; securityId: string }
  | { kind: 'cap'; cap: string; entry?: string }
  /** With no security, it takes back a raised cap or limit. */
  | { kind: 'revoke'; securityId?: string; entry?: string };

/** Refuses what the rulebook or the selection does not allow, and otherwise says what the amendment does. */
function checked(actor: Person, subject: ReviewSubject, { inputs, market }: LiveInputs, amendment: Amendment): string {
  const { index } = subject;
  const { rulebook } = index;
  if (amendment.kind === 'cap' && amendment.entry) {
    const { entry, cap } = amendment;
    const name = entryName(rulebook, entry);
    if (inputs.failingLimit !== entry)
      throw forbidden('A limit can be changed only in a review where it cannot be met.');
    const others = amendmentsFrom(inputs.exceptions);
    const tried = workOut(subject, market, rulebook, { ...others, limits: { ...others.limits, [entry]: cap } });
    if (tried.failingLimit === entry) throw invalid(`That cannot be met either. ${tried.problem}`);
    return `Proposed an exception: ${describeException({ ...amendment, name })}`;
  }
  if (amendment.kind === 'cap') {
    // The rules give no answer here, so even a committee with no discretion has to decide.
    if (!inputs.capTooLow) throw forbidden('A cap can be raised only in a review where it cannot be met.');
    if (dec(amendment.cap).gt(1)) throw invalid('A cap cannot be above 100%.');
    const tried = workOut(subject, market, rulebook, {
      ...amendmentsFrom(inputs.exceptions),
      capAtLeast: amendment.cap,
    });
    if (tried.capTooLow)
      throw invalid(`A cap of ${formatPercent(amendment.cap)} cannot be met either. Choose a higher one.`);
    return `Proposed a cap of ${formatPercent(amendment.cap)}`;
  }

  const company = inputs.companies.find(({ id }) => id === amendment.securityId);
  if (amendment.kind === 'revoke') {
    if (amendment.securityId) authorize(actor, 'propose an exception', index);
    if (
      !inputs.exceptions.some(
        ({ securityId, entry }) => securityId === amendment.securityId && entry === amendment.entry,
      )
    )
      throw invalid('There is no such exception.');
    return `Took back the exception for ${company?.name ?? (amendment.entry ? `“${entryName(rulebook, amendment.entry)}”` : 'the cap')}`;
  }

  if (rulebook.kind !== 'basket' || !rulebook.committee.discretion.includes('amend-review')) {
    throw forbidden(`The rulebook of the ${rulebook.name} allows no manual change to a selection.`);
  }
  authorize(actor, 'propose an exception', index);
  if (!company) throw invalid(`There is no security with the id ${amendment.securityId}. Choose one from the pool.`);
  if (inputs.exceptions.some(({ securityId }) => securityId === company.id))
    throw invalid(`There is an exception for ${company.name} already. Take that back first.`);
  if (amendment.kind === 'exclude' && company.stage !== 'selected')
    throw invalid(`${company.name} is not selected, so there is nothing to leave out.`);
  if (amendment.kind === 'include' && company.stage === 'selected')
    throw invalid(`${company.name} is selected already.`);
  if (company.unavailable)
    throw invalid(`${company.name} has left the market, or lacks a share count or a recent close.`);
  return `Proposed to ${amendment.kind === 'include' ? 'add' : 'leave out'} ${company.name}`;
}

/** Puts an exception into a review. It takes effect only if the committee approves the review with it. */
export function amendReview({
  actor,
  amendment,
  reason,
  ...ref
}: ReviewRef & { actor: Person; amendment: Amendment; reason: string }): Promise<void> {
  return change(async () => {
    const subject = await findOpenReview(actor, 'propose', ref);
    const summary = checked(actor, subject, await liveInputs(subject), amendment);
    if (!reason.trim()) throw invalid('Give the reason: every use of discretion needs one.');
    const { id: reviewId, proposal } = subject.review;
    await db().amendment.create({ data: { ...amendment, reviewId, reason, authorId: actor.id } });
    await audit(actor, {
      action: 'review.discretion',
      indexId: ref.indexId,
      summary: `${summary} in “${proposal.title}”`,
      reason,
      details: { reviewId, ...amendment },
    });
  });
}
