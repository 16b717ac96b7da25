import { later } from '../../engine/day';
import type { Named } from '../../wording/announcements/facts';
import { authorize, may, type Person } from '../base/access';
import { audit } from '../base/audit';
import { latestDay, now } from '../base/clock';
import { change, db, toDay } from '../base/db';
import { invalid } from '../base/errors';
import { notify } from '../base/mail';
import { activePeople } from '../people/find-people';
import { indexOf, type StoredIndex } from '../record/indices/stored-index';
import { loadMarket } from '../record/market/load-market';
import { getProposal } from '../record/proposals/proposal';
import { isUnsettled, statusesThat } from '../record/proposals/status';
import { pathOfProposal, type Home, type KindOf, type Task } from './kind';

export interface NewComment {
  actor: Person;
  proposalId: string;
  text: string;
  /** The company that it is about. */
  securityId?: string;
  /** The person who is asked to answer it. */
  askedId?: string;
  /** The comment that it answers. */
  answersId?: number;
}

export interface CommentView {
  id: number;
  authorName: string;
  at: string;
  text: string;
}

/** A comment with the answers to it. */
export interface Thread extends CommentView {
  company?: Named;
  asked?: Named;
  answers: CommentView[];
  /** It asks someone, and only the one who asked has written since. */
  isOpen: boolean;
}

/** Who can be asked: those who may read it. */
export const askable = async (actor: Person, index: StoredIndex | undefined): Promise<Named[]> =>
  (await activePeople()).flatMap((person) =>
    person.id !== actor.id && may(person, 'see what is not yet public', index)
      ? { id: person.id, name: person.name }
      : [],
  );

export function recordComment(
  kindOf: KindOf,
  { actor, proposalId, text, securityId, askedId, answersId }: NewComment,
): Promise<void> {
  return change(async () => {
    const proposal = await getProposal(proposalId);
    const { indexId, title } = proposal;
    const index = await indexOf(proposal);
    authorize(actor, 'see what is not yet public', index);
    if (!text.trim()) throw invalid('Write a comment first.');
    const company = securityId === undefined ? undefined : (await loadMarket()).market.find(securityId);
    if (securityId !== undefined && !company) throw invalid(`There is no security with the id ${securityId}.`);
    const asked = askedId === undefined ? undefined : (await askable(actor, index)).find(({ id }) => id === askedId);
    if (askedId !== undefined && !asked) throw invalid('That person cannot read this. Ask someone else.');
    const where = { id: answersId, answersId: null, proposal: { matterId: proposal.matterId, indexId } };
    const question = answersId === undefined ? undefined : await db().comment.findFirst({ where });
    if (answersId !== undefined && (!question || asked || company))
      throw invalid('There is no such comment to answer. Load the page again.');

    const details = { proposalId, text, securityId, askedId, answersId };
    await db().comment.create({ data: { ...details, authorId: actor.id, at: now() } });
    const verb = question ? 'Answered a comment on' : asked ? `Asked ${asked.name} about` : 'Commented on';
    await audit(actor, {
      action: 'proposal.comment',
      indexId,
      summary: `${verb} ${company ? `${company.security.name} in ` : ''}“${title}”`,
      details,
    });
    const told = asked?.id ?? question?.authorId;
    if (told && told !== actor.id)
      await notify(
        [told],
        `${asked ? 'A question for you' : 'An answer'}: ${title}`,
        await pathOfProposal(kindOf(proposal), proposal),
      );
  });
}

const isUnanswered = (
  { askedId, authorId }: { askedId: string | null; authorId: string },
  answers: readonly { authorId: string }[],
): boolean => !!askedId && answers.every((answer) => answer.authorId === authorId);

/** Oldest first. */
export async function threadsOf(proposalIds: string[], names: ReadonlyMap<string, string>): Promise<Thread[]> {
  const rows = await db().comment.findMany({
    where: { proposalId: { in: proposalIds }, answersId: null },
    include: { answers: { orderBy: { id: 'asc' } } },
    orderBy: { id: 'asc' },
  });
  const market = rows.some(({ securityId }) => securityId) ? (await loadMarket()).market : undefined;
  const viewOf = ({ id, authorId, at, text }: (typeof rows)[number]['answers'][number]): CommentView => ({
    id,
    text,
    authorName: names.get(authorId) ?? '',
    at: at.toISOString(),
  });
  return rows.map(({ answers, ...row }) => ({
    ...viewOf(row),
    company: row.securityId
      ? { id: row.securityId, name: market?.find(row.securityId)?.security.name ?? row.securityId }
      : undefined,
    asked: row.askedId ? { id: row.askedId, name: names.get(row.askedId) ?? '' } : undefined,
    answers: answers.map(viewOf),
    isOpen: isUnanswered(row, answers),
  }));
}

/** The questions that wait for this person's answer, on what is still to be settled. */
export async function questionTasks(kindOf: KindOf, { actor, indices }: Omit<Home, 'waiting'>): Promise<Task[]> {
  const rows = await db().comment.findMany({
    where: {
      askedId: actor.id,
      proposal: {
        status: { in: statusesThat(isUnsettled) },
        OR: [{ indexId: null }, { indexId: { in: indices.map(({ id }) => id) } }],
      },
    },
    include: { answers: true, proposal: true, author: { select: { name: true } } },
    orderBy: { id: 'asc' },
  });
  const tasks: Task[] = [];
  for (const { id, proposal, author, text, at } of rows.filter((row) => isUnanswered(row, row.answers)))
    tasks.push({
      verb: 'Answer',
      title: `A question on “${proposal.title}”`,
      about: `${author.name}: ${text}`,
      path: `${await pathOfProposal(kindOf(proposal), proposal)}#comment-${id}`,
      due: later(
        toDay(proposal.day ?? at),
        indices.find((index) => index.id === proposal.indexId)?.workingDay ?? (await latestDay()),
      ),
      status: 'due',
      mine: true,
    });
  return tasks;
}
