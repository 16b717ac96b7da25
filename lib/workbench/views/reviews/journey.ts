import { formatDay, listed } from '../../../wording/format';
import { reviewPath } from '../../../wording/paths';
import type { Person } from '../../base/access';
import { cachedView } from '../../base/cache';
import { toDay } from '../../base/db';
import { tally } from '../../deciding/tally';
import type { NextStep } from '../../deciding/tasks';
import { findSignOff } from '../../decisions/relevance/sign-off';
import { reviewKind } from '../../decisions/review/kind';
import { reviewStep } from '../../decisions/review/review-agenda';
import { namesOfPeople } from '../../people/find-people';
import { announcementOf, getAnnouncement, noticeWarning } from '../../record/announcements/stored-announcement';
import { loadMarket } from '../../record/market/load-market';
import { latestSubmission, type FrozenSubmission, type Proposal } from '../../record/proposals/proposal';
import { isBinding } from '../../record/proposals/status';
import { comingReviews, findSubject, type ReviewRef, type ReviewSubject } from '../../record/reviews/stored-review';
import { headingOf, type ReviewHeading } from './view-review';

export interface JourneyStep {
  name: string;
  state: 'done' | 'next' | 'later';
  /** When it was done, or is to be. */
  when?: string;
}

/** How far a review has come, and its next move. */
export interface Journey {
  steps: JourneyStep[];
  next?: { verb: string; path: string; mine: boolean; who: string };
}

const dayOfLastVote = (submission?: FrozenSubmission): string | undefined =>
  submission?.votes.map(({ at }) => formatDay(toDay(at))).at(-1);

/** Those whose vote is awaited, or else who prepares it. */
async function whoIsNext(proposal: Proposal | undefined, step: NextStep): Promise<string> {
  const submission = step.status === 'submitted' && proposal ? await latestSubmission(proposal.id) : undefined;
  const awaited = submission ? tally(submission.policy, submission.votes).awaited : [];
  if (awaited.length === 0) return step.status === 'scheduled' ? 'Quorum, at the time that is set' : 'An analyst';
  const names = await namesOfPeople();
  const all = awaited.map((id) => names.get(id) ?? '');
  return submission?.policy.rule === 'second-person' ? listed(all, 'or') : listed(all);
}

async function journeyOf(
  actor: Person,
  { index, context, review }: ReviewSubject,
  { status, hasTheme, rebalanceDay }: ReviewHeading,
): Promise<Journey> {
  const [signOff, announcement] = review
    ? [await findSignOff(review.id), await announcementOf(review.proposal.id)]
    : [];
  const [submission, signed] = await Promise.all(
    [review?.proposal, signOff].map(async (each) => each && latestSubmission(each.id)),
  );
  const step = review && (await reviewStep(reviewKind, actor, index, review));
  const approved = !!review && isBinding(review.state);
  const isSigned =
    approved ||
    ((signOff ? signOff.status === 'approved' : !!step) &&
      step?.path !== reviewPath(index.id, context.scheduledDay, 'relevance'));
  const { publishedAt, facts } = announcement ? await getAnnouncement(announcement.slug) : {};
  const selectionDay = review
    ? context.selectionDay
    : comingReviews(index, (await loadMarket()).market).find((each) => each.scheduledDay === context.scheduledDay)
        ?.selectionDay;
  const votes = submission && status === 'submitted' && tally(submission.policy, submission.votes);

  const all: [name: string, done: boolean, when: string | false | undefined, until?: string | false][] = [
    ['Selection', !!review, formatDay(context.selectionDay), selectionDay && formatDay(selectionDay)],
    ['Relevance', isSigned, dayOfLastVote(signed)],
    ['Submission', approved || status === 'submitted', submission && formatDay(toDay(submission.at))],
    [
      'Vote',
      approved,
      dayOfLastVote(submission),
      [votes && `${votes.approvals} of ${votes.needed}`, `by ${formatDay(review?.deadline ?? rebalanceDay)}`]
        .filter(Boolean)
        .join(', '),
    ],
    [
      'Announcement',
      !!publishedAt,
      publishedAt && formatDay(toDay(publishedAt)),
      facts &&
        (noticeWarning(index, facts, index.workingDay) ? 'overdue' : facts.dueBy && `by ${formatDay(facts.dueBy)}`),
    ],
    [
      'Rebalance',
      review?.state === 'in_effect',
      formatDay(rebalanceDay),
      status !== 'overdue' && formatDay(rebalanceDay),
    ],
  ];
  const own = all.filter(([name]) => hasTheme || name !== 'Relevance');
  const at = review?.lapsed ? -1 : own.findIndex(([, done]) => !done);
  return {
    steps: own.map(([name, done, when, until], i) => ({
      name,
      state: done ? 'done' : i === at ? 'next' : 'later',
      when: (done ? when : until) || undefined,
    })),
    next: step && {
      verb: step.verb,
      path: step.path,
      mine: step.mine,
      who: await whoIsNext(
        approved ? announcement?.proposal : hasTheme && !isSigned ? signOff : review?.proposal,
        step,
      ),
    },
  };
}

/** What stands above each of a review's screens. */
export const viewJourney = ({ actor, ...ref }: ReviewRef & { actor: Person }): Promise<ReviewHeading & Journey> =>
  cachedView('journeys', [actor, ref], async () => {
    const subject = await findSubject(actor, ref);
    const heading = await headingOf(subject);
    return { ...heading, ...(await journeyOf(actor, subject, heading)) };
  });
