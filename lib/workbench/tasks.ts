import { compareText } from '../engine/collections';
import type { Day } from '../engine/day';
import { themeOf } from '../engine/rulebook/family';
import { formatDay } from '../wording/format';
import type { ShownStatus } from '../wording/labels';
import { indexPath, reviewPath } from '../wording/paths';
import { authorize, may, type Person } from './access';
import { db } from './db';
import { findIndices, type StoredIndex } from './indices/stored-index';
import { voteRefusal } from './proposals/cast-vote';
import { rulesFor } from './proposals/kinds';
import { latestSubmission, type Proposal } from './proposals/proposal';
import { tally } from './proposals/tally';
import { differencesOf } from './proposals/view-proposal';
import { findSignOff } from './relevance/sign-off';
import { isOpen, reviewsOf, type StoredReview } from './reviews/stored-review';

export interface Task {
  /** What is to be done: "Vote". */
  verb: string;
  title: string;
  path: string;
  due: Day;
  status: ShownStatus;
  /** Whether it waits for this person, or for others. */
  mine: boolean;
}

export interface Trouble {
  title: string;
  message: string;
  path: string;
}

export interface Agenda {
  /** Soonest first. */
  tasks: Task[];
  troubles: Trouble[];
}

const VOTING = { review: 'Vote', relevance: 'Sign off', announcement: 'Approve the text' } as const;

/** The next step of one proposal. `preparing` names it while it is still to be submitted. */
async function nextStep(
  actor: Person,
  index: StoredIndex,
  proposal: Proposal,
  preparing: string,
): Promise<Omit<Task, 'due'> | undefined> {
  const submission = await latestSubmission(proposal.id);
  const base = { title: proposal.title, path: await rulesFor(proposal).path(proposal), status: proposal.status };
  const prepares = actor.roles.includes('analyst') || submission?.authorId === actor.id;
  if ((await differencesOf(index, proposal, submission)).length > 0)
    return { ...base, verb: 'Submit again', status: 'outdated', mine: prepares };
  if (proposal.status === 'submitted' && submission) {
    if (tally(submission.policy, submission.votes).outcome === 'no-quorum')
      return { ...base, verb: 'Find a quorum', mine: prepares };
    return { ...base, verb: VOTING[proposal.kind], mine: !voteRefusal(actor, index, proposal, submission) };
  }
  if (proposal.status === 'approved')
    return proposal.kind === 'announcement' ? { ...base, verb: 'Publish', mine: prepares } : undefined;
  return { ...base, verb: submission ? 'Submit again' : preparing, mine: prepares };
}

async function reviewStep(
  actor: Person,
  index: StoredIndex,
  review: StoredReview,
): Promise<Omit<Task, 'due'> | undefined> {
  if (review.state === 'approved') {
    const announcement = await db().proposal.findFirst({ where: { announcement: { decisionId: review.proposal.id } } });
    return announcement ? nextStep(actor, index, announcement, 'Announce') : undefined;
  }
  if (!isOpen(review)) return undefined;
  if (themeOf(index.rulebook)) {
    const signOff = await findSignOff(review.id);
    const path = reviewPath(index.id, review.scheduledDay, 'relevance');
    const step = signOff
      ? await nextStep(actor, index, signOff, 'Assess relevance')
      : {
          verb: 'Assess relevance',
          title: review.proposal.title,
          path,
          status: review.state,
          mine: may(actor, 'assess relevance'),
        };
    if (step) return step;
  }
  return nextStep(actor, index, review.proposal, 'Prepare and submit');
}

/** What waits, for whom and by when, and what is late or broken. */
export async function viewAgenda({ actor }: { actor: Person }): Promise<Agenda> {
  authorize(actor, 'see indices');
  const agenda: Agenda = { tasks: [], troubles: [] };
  for (const index of await findIndices()) {
    const { id, rulebook, run } = index;
    if (run.status === 'stopped')
      agenda.troubles.push({
        title: `The ${rulebook.name} has stopped`,
        message: run.message ?? '',
        path: indexPath(id),
      });
    if (!may(actor, 'see what is not yet public', index)) continue;

    for (const review of await reviewsOf(index)) {
      const step = await reviewStep(actor, index, review);
      if (step) agenda.tasks.push({ ...step, due: review.deadline, status: review.overdue ? 'overdue' : step.status });
      if (review.overdue && !review.lapsed) {
        const message = `It was not approved by ${formatDay(review.deadline)}. The old composition stays until the committee sets a new day.`;
        agenda.troubles.push({
          title: `${review.proposal.title} is overdue`,
          message,
          path: reviewPath(id, review.scheduledDay, 'decision'),
        });
      }
    }
  }
  agenda.tasks.sort((a, b) => compareText(a.due, b.due));
  return agenda;
}
