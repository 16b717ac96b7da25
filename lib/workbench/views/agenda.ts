import { lastDataDay } from '../../engine/calculate';
import { compareText } from '../../engine/collections';
import { later } from '../../engine/day';
import { themeOf } from '../../engine/rulebook/family';
import { formatDay } from '../../wording/format';
import { dayPath, indexPath, reviewPath } from '../../wording/paths';
import { authorize, may, type Person } from '../base/access';
import { keptView } from '../base/cache';
import { db, toDay } from '../base/db';
import { voteRefusal } from '../deciding/cast-vote';
import { differencesOf } from '../deciding/standing';
import { tally } from '../deciding/tally';
import type { Agenda, Task } from '../deciding/tasks';
import { findSignOff } from '../decisions/relevance/sign-off';
import { annualReviewTasks } from '../decisions/rulebook/annual-review';
import { rulesFor } from '../kinds/kinds';
import { decisionsOf, openDisruption } from '../record/indices/decisions';
import { familyOf, findIndices, type StoredIndex } from '../record/indices/stored-index';
import { loadMarket } from '../record/market/load-market';
import { latestSubmission, type Proposal } from '../record/proposals/proposal';
import { isAnnounced, statusesThat } from '../record/proposals/status';
import { isUndecided, reviewsOf, type StoredReview } from '../record/reviews/stored-review';
import { missedAnnouncements } from './proposals/view-announcements';

const VOTING: Partial<Record<Proposal['kind'], string>> = {
  relevance: 'Sign off',
  announcement: 'Approve the text',
  action: 'Approve',
  price_override: 'Approve',
  listing: 'Approve',
  termination: 'Decide',
  rulebook: 'Decide',
};

/** The next step of one proposal. `preparing` names it while it is still to be submitted. */
async function nextStep(
  actor: Person,
  index: StoredIndex | undefined,
  proposal: Proposal,
  preparing: string,
): Promise<Omit<Task, 'due'> | undefined> {
  const submission = await latestSubmission(proposal.id);
  const base = { title: proposal.title, path: await rulesFor(proposal).path(proposal), status: proposal.status };
  const prepares = actor.roles.includes('analyst') || submission?.authorId === actor.id;
  // A correction is checked on its own page: working it out again takes too long for every page's menu.
  const outdated = proposal.kind !== 'correction' && (await differencesOf(proposal, submission)).length > 0;
  if (outdated)
    return { ...base, verb: proposal.reviewId ? 'Submit again' : 'Withdraw', status: 'outdated', mine: prepares };
  if (proposal.status === 'submitted' && submission) {
    if (tally(submission.policy, submission.votes).outcome === 'no-quorum')
      return { ...base, verb: 'Find a quorum', mine: prepares };
    if (await rulesFor(proposal).obstacle?.(proposal, submission))
      return { ...base, verb: 'Consult the public', mine: false };
    return { ...base, verb: VOTING[proposal.kind] ?? 'Vote', mine: !voteRefusal(actor, index, proposal, submission) };
  }
  if (proposal.status === 'approved') {
    if (proposal.kind !== 'announcement') return undefined;
    const scheduled = (await db().schedule.count({ where: { announcement: { proposalId: proposal.id } } })) > 0;
    return { ...base, verb: 'Publish', status: scheduled ? 'scheduled' : 'approved', mine: prepares && !scheduled };
  }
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
  if (!isUndecided(review)) return undefined;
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

/** The open decisions between reviews: one index's, or with none given, the market's. */
async function otherTasks(actor: Person, index: StoredIndex | undefined): Promise<Task[]> {
  const proposals = await db().proposal.findMany({
    where: {
      indexId: index?.id ?? null,
      reviewId: null,
      OR: [
        { status: 'submitted', kind: { not: 'announcement' } },
        { kind: 'correction', status: { in: ['draft', 'rejected', 'withdrawn'] } },
        {
          kind: 'announcement',
          NOT: { announcement: { decision: { kind: 'review' } } },
          // One that is withdrawn is dropped, unless its decision waits for it.
          OR: [
            { status: { notIn: ['published', 'withdrawn'] } },
            { status: 'withdrawn', announcement: { decision: { status: 'approved' } } },
          ],
        },
      ],
    },
  });
  const tasks: Task[] = [];
  for (const proposal of proposals) {
    const step = await nextStep(
      actor,
      index,
      proposal,
      proposal.kind === 'correction' ? 'Look at the correction' : 'Announce',
    );
    if (step) tasks.push({ ...step, due: later(toDay(proposal.day ?? proposal.createdAt), index?.workingDay ?? '') });
  }
  return tasks;
}

/** A flagged day, and a disruption that has gone on too long. */
async function dailyTasks(actor: Person, index: StoredIndex): Promise<Task[]> {
  const { id, rulebook, run, workingDay } = index;
  const mine = may(actor, 'propose', index);
  if (run.status === 'held') {
    return [
      {
        verb: 'Look at the flags',
        title: `${rulebook.name}: the level of ${formatDay(workingDay)}`,
        path: dayPath(id, workingDay),
        due: workingDay,
        status: 'held',
        mine,
      },
    ];
  }
  const disruption = run.status === 'suspended' && openDisruption(await decisionsOf(index, workingDay));
  if (!disruption || (await db().proposal.count({ where: { indexId: id, kind: 'resumption', status: 'submitted' } })))
    return [];
  const { market } = await loadMarket();
  const calendar = market.calendars.get(rulebook.calendar);
  const { days, then } = rulebook.disruption;
  // The index's own working day stands still, so the days are counted by the data.
  if (lastDataDay(await familyOf(index), market) < calendar.shift(disruption.from, days - 1)) return [];
  const due = calendar.shift(disruption.from, days);
  const path = `${indexPath(id)}/propose?event=${then === 'last-prices' ? then : 'resume'}&day=${due}`;
  return [
    {
      verb: 'Decide how to go on',
      title: `${rulebook.name}: disrupted for ${days} trading days`,
      path,
      due,
      status: 'suspended',
      mine,
    },
  ];
}

/** What waits, for whom and by when, and what is late or broken. */
export async function viewAgenda({ actor }: { actor: Person }): Promise<Agenda> {
  authorize(actor, 'see indices');
  return keptView('agendas', [actor], () => agendaOf(actor));
}

async function agendaOf(actor: Person): Promise<Agenda> {
  const agenda: Agenda = {
    tasks: may(actor, 'see what is not yet public') ? await otherTasks(actor, undefined) : [],
    troubles: [],
  };
  const indices = await findIndices();
  agenda.tasks.push(...(await annualReviewTasks(actor, indices)));
  const open = await db().proposal.groupBy({ by: 'indexId', where: { status: { notIn: statusesThat(isAnnounced) } } });
  const hasOpen = new Set(open.map(({ indexId }) => indexId));
  for (const index of indices) {
    const { id, rulebook, run } = index;
    if (run.status === 'stopped')
      agenda.troubles.push({
        title: `The ${rulebook.name} has stopped`,
        message: run.message ?? '',
        path: indexPath(id),
      });
    if (run.status === 'suspended')
      agenda.troubles.push({
        title: `The ${rulebook.name} is suspended`,
        message: run.message ?? '',
        path: indexPath(id),
      });
    if (!may(actor, 'see what is not yet public', index)) continue;
    agenda.tasks.push(...(await dailyTasks(actor, index)));
    if (!hasOpen.has(id)) continue;
    agenda.tasks.push(...(await otherTasks(actor, index)));

    for (const review of await reviewsOf(index, { unfinished: true })) {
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
  agenda.troubles.push(
    ...(await missedAnnouncements(indices.filter((index) => may(actor, 'see what is not yet public', index)))),
  );
  agenda.tasks.sort((a, b) => compareText(a.due, b.due));
  return agenda;
}
