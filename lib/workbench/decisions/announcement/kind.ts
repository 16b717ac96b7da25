import { announcementPath } from '../../../wording/paths';
import { db, fromJson } from '../../base/db';
import { pathOfProposal, type Agenda, type Home, type Kind } from '../../deciding/kind';
import { publishObstacle } from '../../deciding/publish-announcement';
import { nextStep, prepares, tasksOf } from '../../deciding/tasks';
import {
  announcementContent,
  isAwaited,
  isOwed,
  noticeWarning,
  type AnnouncementContent,
} from '../../record/announcements/stored-announcement';
import { storedFacts } from '../../record/announcements/stored-facts';
import { frozenInputs, latestSubmission } from '../../record/proposals/proposal';
import { announcementChanges } from './announcement-changes';

/** After its approval it is still to be published. */
export const announcementStep: typeof nextStep = async (kind, actor, index, proposal) => {
  const { schedule: scheduled, decision } = await db().announcement.findUniqueOrThrow({
    where: { proposalId: proposal.id },
    select: { schedule: true, decision: true },
  });
  // Whether its decision is revoked comes first.
  if (await publishObstacle({ decision: decision ?? undefined })) return undefined;
  const origin = decision && !decision.reviewId && { about: `For “${decision.title}”` };
  if (proposal.status !== 'approved') {
    const step = await nextStep(kind, actor, index, proposal);
    return step && { ...step, ...origin };
  }
  return {
    ...origin,
    verb: 'Publish',
    title: proposal.title,
    path: await pathOfProposal(kind, proposal),
    status: scheduled ? 'scheduled' : 'approved',
    mine: !scheduled && prepares(actor, index, await latestSubmission(proposal.id)),
  };
};

async function agenda(home: Home): Promise<Agenda> {
  const rows = await db().announcement.findMany({
    where: { proposalId: { in: home.waiting.map(({ id }) => id) } },
    include: { proposal: true, decision: true },
    orderBy: { proposal: { createdAt: 'asc' } },
  });
  // One that is withdrawn is dropped, unless it is owed.
  const wanted = rows
    .map((row) => ({ ...row, decision: row.decision ?? undefined, facts: fromJson(storedFacts, row.facts) }))
    .filter((each) => each.proposal.status !== 'withdrawn' || isOwed(each));
  // The one that a review waits for is a step of that review, which lists it.
  const waiting = wanted
    .filter((each) => !(each.decision?.reviewId && isAwaited(each)))
    .map(({ proposal }) => proposal);
  return {
    tasks: await tasksOf(announcementKind, { ...home, waiting }, announcementStep),
    troubles: wanted.flatMap(({ slug, proposal, facts }) => {
      const index = home.indices.find(({ id }) => id === proposal.indexId);
      const message = index && noticeWarning(index, facts, index.workingDay);
      return message ? { title: `Missed announcement: ${proposal.title}`, message, path: announcementPath(slug) } : [];
    }),
  };
}

export const announcementKind: Kind<AnnouncementContent> = {
  name: 'announcement',
  content: announcementContent,
  decidedBy: 'one-colleague',
  staysOpen: true,
  path: async ({ id }) =>
    announcementPath(
      (await db().announcement.findUniqueOrThrow({ where: { proposalId: id }, select: { slug: true } })).slug,
    ),
  // It rests on its decision alone, and is closed when that is.
  differences: async () => [],
  async changes(earlier, later) {
    const [was, now] = await Promise.all(
      [earlier, later].map(async ({ submission, content }) => ({
        facts: await frozenInputs(storedFacts, submission),
        texts: content.texts,
      })),
    );
    return announcementChanges(was, now);
  },
  revocation: { instead: 'Take it back to edit it or, once it is published, draft an erratum.' },
  task: { vote: 'Approve the text', prepare: 'Announce' },
  agenda,
  registers: {},
};
