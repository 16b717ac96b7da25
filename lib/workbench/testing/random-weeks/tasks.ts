import { expect } from 'vitest';
import { db } from '../../base/db';
import { awaitingApproval } from '../../decisions/action/imported-actions';
import { proposeCancellation, proposeImportedActions } from '../../decisions/action/propose-actions';
import { scheduleAnnouncement } from '../../decisions/announcement/schedule-announcement';
import { submitAnnouncement } from '../../decisions/announcement/write-announcement';
import { submitCorrection } from '../../decisions/correction/submit-correction';
import { submitReview } from '../../decisions/review/submit-review';
import { castVote, publishAnnouncement, publishDue, withdrawProposal } from '../../kinds/any-kind';
import { flagsFingerprint } from '../../record/indices/runs';
import { getIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { actionKey } from '../../record/market/new-rows';
import { latestSubmission } from '../../record/proposals/proposal';
import { acceptDay } from '../../running/daily/accept-day';
import { viewAgenda } from '../../views/agenda';
import { viewAnnouncement } from '../../views/proposals/view-announcements';
import { viewProposal } from '../../views/proposals/view-proposal';
import { viewDecision } from '../../views/reviews/view-decision';
import { joined, send, trace, WEEKDAYS } from './world';
// What people do with the tasks on their Home pages, through the use cases behind the page that each leads to.

/** Each task that is someone's to do, once, with the first such person. */
export async function openTasks({ analyst, members }) {
  const tasks = new Map();
  for (const actor of [analyst, ...members])
    for (const task of (await viewAgenda({ actor })).tasks)
      if (task.mine && !tasks.has(task.verb + task.path)) tasks.set(task.verb + task.path, { ...task, actor });
  return [...tasks.values()];
}

export async function cancelAction(model, actor, action) {
  const key = actionKey(action);
  model.proposed.set(await proposeCancellation({ actor, key, reason: 'A mistake' }), () => model.actions.delete(key));
}

/** The time of every schedule comes. Says whether there was any. */
export async function fireSchedules() {
  const { count } = await db().schedule.updateMany({ data: { at: new Date(0) } });
  await publishDue();
  expect(await db().schedule.count(), 'schedules that could not be published').toBe(0);
  return count > 0;
}

const sendAll = (model, cast) =>
  send(model, cast, joined(WEEKDAYS.openDays('2021-03-08', model.day).map((day) => model.truth(day))));

async function vote(model, actor, proposalId, willing) {
  const { hash } = await latestSubmission(proposalId);
  const outcome = await castVote({ actor, hash, choice: willing ? 'approve' : 'reject', reason: 'A reason' });
  if (outcome === 'approved') model.proposed.get(proposalId)?.();
}

async function onDay(model, cast, { actor, verb }, indexId, willing) {
  const index = await getIndex(indexId);
  if (verb === 'See what is missing' && willing) await sendAll(model, cast);
  else
    await acceptDay({
      actor,
      indexId,
      day: index.workingDay,
      fingerprint: flagsFingerprint(index),
      reason: 'As it is',
    });
}

async function onReview(model, { actor }, ref, willing) {
  const { submit, proposal } = await viewDecision({ actor, ...ref });
  if (!submit) return vote(model, actor, proposal.id, willing);
  const { fingerprint, earliestNewDay: rebalanceDay } = submit;
  await submitReview({ actor, ...ref, fingerprint, rebalanceDay, note: 'A note' });
}

async function onAnnouncement({ actor, verb }, slug, willing) {
  const { texts, proposal } = await viewAnnouncement({ actor, slug });
  if (verb === 'Publish' && !willing)
    await scheduleAnnouncement({ actor, slug, local: '2099-01-01T09:00', zone: 'UTC' });
  else if (verb === 'Publish') await publishAnnouncement({ actor, slug });
  else if (proposal.mayVote)
    await castVote({ actor, hash: (await latestSubmission(proposal.id)).hash, choice: 'approve' });
  else await submitAnnouncement({ actor, slug, texts });
}

async function onProposal(model, cast, { actor, verb }, proposalId, willing) {
  const { proposal, correctionFingerprint: fingerprint, cannotRestate } = await viewProposal({ actor, proposalId });
  if (verb === 'Amend or drop' || (verb === 'Find a quorum' && !fingerprint))
    await withdrawProposal({ actor, proposalId, reason: 'It is out of date.' });
  else if (proposal.mayVote) await vote(model, actor, proposalId, willing);
  else if (cannotRestate) await sendAll(model, cast);
  else await submitCorrection({ actor, proposalId, fingerprint, restate: willing, reason: 'A reason' });
}

async function onImportedActions(model, { actor }, willing) {
  const actions = await awaitingApproval(await loadMarket());
  if (!willing) return cancelAction(model, actor, actions[0]);
  model.proposed.set(await proposeImportedActions({ actor }), () => {
    for (const action of actions) model.actions.set(actionKey(action), action);
  });
}

/** Someone who is not `willing` rejects, declines, cancels, puts a notice off, or goes on without the data. */
export function doTask(model, cast, task, willing) {
  trace(task.verb, task.title, willing ? '' : '(unwilling)');
  const [area, id, part, scheduledDay] = task.path.split(/[/?#]/).slice(1);
  if (area === 'data') return sendAll(model, cast);
  if (area === 'actions') return onImportedActions(model, task, willing);
  if (area === 'announcements') return onAnnouncement(task, id, willing);
  if (area === 'proposals') return onProposal(model, cast, task, id, willing);
  if (part === 'days') return onDay(model, cast, task, id, willing);
  if (part === 'reviews') return onReview(model, task, { indexId: id, scheduledDay }, willing);
  throw new Error(`Nobody knows how to do this: ${JSON.stringify(task)}`);
}
