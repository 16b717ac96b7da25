import { formatDay } from '../../../wording/format';
import { reviewPath } from '../../../wording/paths';
import { may, type Person } from '../../base/access';
import type { Agenda, Home, Kind, Trouble } from '../../deciding/kind';
import { nextStep, type NextStep } from '../../deciding/tasks';
import { announcementOf } from '../../record/announcements/stored-announcement';
import type { StoredIndex } from '../../record/indices/stored-index';
import { needsVerdicts } from '../../record/reviews/review-theme';
import { isUndecided, reviewOfProposal, reviewsOf, type StoredReview } from '../../record/reviews/stored-review';
import { announcementKind, announcementStep } from '../announcement/kind';
import { relevanceKind } from '../relevance/kind';
import { findSignOff, needsNoSignOff } from '../relevance/sign-off';
import { noteOn } from './hindsight';

export async function reviewStep(
  kind: Kind,
  actor: Person,
  index: StoredIndex,
  review: StoredReview,
): Promise<NextStep | undefined> {
  if (review.state === 'approved') {
    const announcement = await announcementOf(review.proposal.id);
    return announcement && announcementStep(announcementKind, actor, index, announcement.proposal);
  }
  if (!isUndecided(review)) return undefined;
  if (needsVerdicts(index.rulebook, review.scheduledDay)) {
    const signOff = await findSignOff(review.id);
    const path = reviewPath(index.id, review.scheduledDay, 'relevance');
    const step = signOff
      ? await nextStep(relevanceKind, actor, index, signOff)
      : {
          verb: 'Assess relevance',
          title: review.proposal.title,
          path,
          status: review.state,
          mine: may(actor, 'assess relevance'),
        };
    if (step && (signOff || !(await needsNoSignOff(await reviewOfProposal(review.proposal))))) return step;
  }
  return nextStep(kind, actor, index, review.proposal);
}

/** Approved reviews whose data has changed, until someone has taken note. */
async function doubtsIn(indices: readonly StoredIndex[]): Promise<Trouble[]> {
  const troubles: Trouble[] = [];
  for (const { id, rulebook, doubts } of indices)
    for (const { scheduledDay, key, message } of doubts)
      if (!(await noteOn(key)))
        troubles.push({
          title: `${rulebook.name}: the review of ${formatDay(scheduledDay)} would now differ`,
          message,
          path: reviewPath(id, scheduledDay, 'decision'),
        });
  return troubles;
}

/** One task for each review: its relevance, then its vote, then its announcement. */
export async function reviewAgenda(kind: Kind, { actor, indices, waiting }: Home): Promise<Agenda> {
  const agenda: Agenda = { tasks: [], troubles: await doubtsIn(indices) };
  for (const index of indices.filter(({ id }) => waiting.some(({ indexId }) => indexId === id))) {
    for (const review of await reviewsOf(index, { unfinished: true })) {
      const { proposal, scheduledDay, deadline, overdue, lapsed } = review;
      const step = await reviewStep(kind, actor, index, review);
      if (step) agenda.tasks.push({ ...step, due: deadline, status: overdue ? 'overdue' : step.status });
      if (overdue && !lapsed)
        agenda.troubles.push({
          title: `${proposal.title} is overdue`,
          message: `It was not approved by ${formatDay(deadline)}. The old composition stays until the committee sets a new day.`,
          path: reviewPath(index.id, scheduledDay, 'decision'),
        });
    }
  }
  return agenda;
}
