import { later } from '../../engine/day';
import { may, type Person } from '../base/access';
import { toDay } from '../base/db';
import { findPerson, namesOfPeople } from '../people/find-people';
import type { StoredIndex } from '../record/indices/stored-index';
import { latestSubmission, type FrozenSubmission, type Proposal } from '../record/proposals/proposal';
import { isBinding, isEditable } from '../record/proposals/status';
import { lacksQuorum, voteRefusal } from './electorate';
import { decidersOf, differencesOf, matterOf, pathOfProposal, type Home, type Kind, type Task } from './kind';
import { mayWithdraw } from './withdraw-proposal';

export type NextStep = Omit<Task, 'due'>;

/** Whether it is for this person to prepare a proposal, or to see it through. */
export const prepares = (
  actor: Person,
  index: StoredIndex | undefined,
  submission: FrozenSubmission | undefined,
): boolean => may(actor, 'propose', index) && mayWithdraw(actor, submission);

/** What comes back goes to its author, or to the analysts where the author can no longer act on it. */
async function goesBackTo(
  actor: Person,
  index: StoredIndex | undefined,
  { authorId }: FrozenSubmission,
): Promise<boolean> {
  const author = await findPerson(authorId);
  return author && may(author, 'propose', index) ? actor.id === authorId : actor.roles.includes('analyst');
}

export async function objectionsTo({ votes }: FrozenSubmission): Promise<string | undefined> {
  const against = votes.filter(({ choice }) => choice === 'reject');
  if (against.length === 0) return undefined;
  const names = await namesOfPeople();
  return against.map(({ voterId, reason }) => `${names.get(voterId)} voted against: ${reason}`).join('\n');
}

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
  const mine =
    submission && !kind.staysOpen ? await goesBackTo(actor, index, submission) : prepares(actor, index, submission);
  const note = submission && (await objectionsTo(submission));
  const about =
    submission &&
    [submission.authorId !== actor.id && `From ${submission.author.name}`, submission.note].filter(Boolean).join(': ');
  const base = { title, about, status, path: await pathOfProposal(kind, proposal), mine, note };
  const again = kind.staysOpen ? 'Submit again' : 'Amend or drop';
  if ((await differencesOf(kind, proposal)).length > 0) return { ...base, verb: again, status: 'outdated' };
  if (isBinding(status)) return undefined;
  if (isEditable(status) || !submission) return { ...base, verb: submission ? again : prepare };
  const [matter, deciders] = [matterOf(kind, proposal, submission), decidersOf(kind, submission)];
  if (await lacksQuorum(deciders, index, submission)) return { ...base, verb: 'Find a quorum' };
  if (await kind.obstacle?.(matter)) return { ...base, verb: obstructed, mine: false };
  return { ...base, verb: vote, mine: !voteRefusal(deciders, actor, index, matter) };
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
