import type { Day } from '../../../engine/day';
import { EDITION } from '../../../engine/edition';
import { themeOf } from '../../../engine/rulebook/family';
import { formatDay } from '../../../wording/format';
import type { Person } from '../../base/access';
import { change } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { canonical } from '../../base/hash';
import { submitProposal } from '../../deciding/submit-proposal';
import { liveMarket } from '../../record/market/live-market';
import { loadMarket } from '../../record/market/load-market';
import type { ReviewContent } from '../../record/proposals/review-content';
import { findOpenReview, type ReviewRef, type ReviewSubject } from '../../record/reviews/stored-review';
import { workOut } from '../../record/reviews/work-out';
import { relevanceObstacle } from '../relevance/sign-off';
import { reviewKind } from './kind';
import { amendmentsFrom, liveInputs, type LiveInputs } from './review-inputs';

/** Whether the day that the rules give has passed, so that the committee must set another. */
export function needsNewDay({ index, context }: ReviewSubject, { inputs, market }: LiveInputs): boolean {
  const { rebalanceDay } = inputs.plan ?? context;
  const onItsOwnDay = rebalanceDay === context.selectionDay;
  return (
    index.workingDay >
    (onItsOwnDay ? market.calendars.get(index.rulebook.calendar).shift(rebalanceDay, 1) : rebalanceDay)
  );
}

/** An imported action counts for nothing until it is approved, so one that would change the selection must be settled first. */
async function actionsObstacle(subject: ReviewSubject, { inputs, market }: LiveInputs): Promise<string | undefined> {
  const { index, context } = subject;
  const stored = await loadMarket();
  if (liveMarket(stored, index).market === stored.market) return undefined;
  const withAll = market.with({ actions: stored.market.data.actions });
  const { plan } = workOut(subject, withAll, index.rulebook, amendmentsFrom(inputs.exceptions));
  return canonical(plan) === canonical(inputs.plan)
    ? undefined
    : `An imported corporate action up to ${formatDay(context.selectionDay)} would change this selection, and is not approved. Have it approved or cancelled first, under Corporate actions.`;
}

/** What keeps a review from being submitted, if anything does. */
export const submitObstacle = async (subject: Required<ReviewSubject>, live: LiveInputs): Promise<string | undefined> =>
  (await actionsObstacle(subject, live)) ?? (await relevanceObstacle(subject)) ?? live.inputs.problem;

interface Options extends ReviewRef {
  actor: Person;
  /** Of the inputs that the author has looked at. */
  fingerprint: string;
  /** Only for an overdue review. */
  rebalanceDay?: Day;
  note?: string;
}

export function submitReview({ actor, fingerprint, rebalanceDay, note, ...ref }: Options): Promise<string> {
  return change(async () => {
    const subject = await findOpenReview(actor, 'propose', ref);
    const { index, review } = subject;
    const live = await liveInputs(subject);
    const { inputs, market } = live;
    const obstacle = await submitObstacle(subject, live);
    if (obstacle || !inputs.plan) throw conflict(obstacle ?? 'There is nothing to submit.');
    if (live.fingerprint !== fingerprint)
      throw conflict(
        'The data has changed since you opened this page. Check the review as it is now, and submit again.',
      );

    if (needsNewDay(subject, live)) {
      const calendar = market.calendars.get(index.rulebook.calendar);
      if (!rebalanceDay || rebalanceDay < index.workingDay || !calendar.isOpen(rebalanceDay)) {
        throw invalid(
          `The rebalance day has passed. Propose a new one: a calculation day from ${formatDay(index.workingDay)} on.`,
        );
      }
      if (!note) throw invalid('Say in the note why the rebalance is moved.');
    } else if (rebalanceDay)
      throw invalid('The rulebook sets the rebalance day. Only an overdue review gets a new one.');

    const content: ReviewContent = {
      plan: { ...inputs.plan, rebalanceDay: rebalanceDay ?? inputs.plan.rebalanceDay },
      fingerprint,
      moved: !!rebalanceDay,
      edition: EDITION,
      basis: {
        context: subject.context,
        amendments: amendmentsFrom(inputs.exceptions),
        themes: (market.data.themes ?? []).filter(({ theme }) => theme === themeOf(index.rulebook)),
      },
    };
    const coAuthorIds = [...inputs.exceptions, ...inputs.verdicts].map(({ authorId }) => authorId);
    return submitProposal({
      kind: reviewKind,
      actor,
      index,
      proposal: review.proposal,
      content,
      inputs,
      coAuthorIds,
      note,
    });
  });
}
