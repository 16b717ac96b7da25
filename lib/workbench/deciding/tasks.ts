import { later } from '../../engine/day';
import type { Person } from '../base/access';
import { toDay } from '../base/db';
import type { StoredIndex } from '../record/indices/stored-index';
import { latestSubmission, type FrozenSubmission, type Proposal } from '../record/proposals/proposal';
import { isBinding, isEditable } from '../record/proposals/status';
import { lacksQuorum, voteRefusal } from './electorate';
import { differencesOf, matterOf, pathOfProposal, type Home, type Kind, type Task } from './kind';

export type NextStep = Omit<Task, 'due'>;

/** Whether it is for this person to prepare a proposal, or to see it through. */
export const prepares = (actor: Person, submission: FrozenSubmission | undefined): boolean =>
  actor.roles.includes('analyst') || submission?.authorId === actor.id;

/** The next step of one proposal, up to its approval. */
export async function nextStep(
  kind: Kind,
  actor: Person,
  index: StoredIndex | undefined,
  proposal: Proposal,
): Promise<NextStep | undefined> {
  const { title, status } = proposal;
  const { vote, prepare = 'Submit', obstructed = vote } = kind.task;
  const submission = await latestSubmission(proposal.id);
  const base = { title, status, path: await pathOfProposal(kind, proposal), mine: prepares(actor, submission) };
  if ((await differencesOf(kind, proposal)).length > 0)
    return { ...base, verb: kind.staysOpen ? 'Submit again' : 'Withdraw', status: 'outdated' };
  if (isBinding(status)) return undefined;
  if (isEditable(status) || !submission) return { ...base, verb: submission ? 'Submit again' : prepare };
  const matter = matterOf(kind, proposal, submission);
  if (await lacksQuorum(kind.decidedBy, index, submission)) return { ...base, verb: 'Find a quorum' };
  if (await kind.obstacle?.(matter)) return { ...base, verb: obstructed, mine: false };
  return { ...base, verb: vote, mine: !voteRefusal(kind.decidedBy, actor, index, matter) };
}

/** A task for each waiting proposal, due on its day. */
export async function tasksOf(kind: Kind, { actor, indices, waiting }: Home, stepOf = nextStep): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const proposal of waiting) {
    const index = indices.find(({ id }) => id === proposal.indexId);
    const step = await stepOf(kind, actor, index, proposal);
    if (step) tasks.push({ ...step, due: later(toDay(proposal.day ?? proposal.createdAt), index?.workingDay ?? '') });
  }
  return tasks;
}
