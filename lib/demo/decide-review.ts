import type { Day } from '../engine/day';
import type { Person } from '../workbench/base/access';
import { change } from '../workbench/base/db';
import { awaitingApproval } from '../workbench/decisions/action/imported-actions';
import { proposeImportedActions } from '../workbench/decisions/action/propose-actions';
import { submitAnnouncement } from '../workbench/decisions/announcement/write-announcement';
import type { Launch } from '../workbench/decisions/launch/add-index';
import { proposeLaunch } from '../workbench/decisions/launch/propose-launch';
import { assessCompany, carryOverVerdicts } from '../workbench/decisions/relevance/assess';
import { requestSignOff } from '../workbench/decisions/relevance/sign-off';
import { submitReview } from '../workbench/decisions/review/submit-review';
import { castVote, publishAnnouncement } from '../workbench/kinds/any-kind';
import { getAnnouncement } from '../workbench/record/announcements/stored-announcement';
import { flagsFingerprint } from '../workbench/record/indices/runs';
import type { StoredIndex } from '../workbench/record/indices/stored-index';
import { loadMarket } from '../workbench/record/market/load-market';
import { actionKey } from '../workbench/record/market/new-rows';
import { latestSubmission } from '../workbench/record/proposals/proposal';
import type { ReviewRef } from '../workbench/record/reviews/stored-review';
import { acceptDay } from '../workbench/running/daily/accept-day';
import { viewAnnouncement } from '../workbench/views/proposals/view-announcements';
import { viewProposal } from '../workbench/views/proposals/view-proposal';
import { viewDecision } from '../workbench/views/reviews/view-decision';
import { viewRelevance } from '../workbench/views/reviews/view-relevance';
import { viewReview } from '../workbench/views/reviews/view-review';

// The demo's past reviews are played through the same use cases that people call.

export interface Cast {
  analyst: Person;
  members: Person[];
  /** Imported actions that are dated after it are left to wait. */
  horizon?: Day;
}

/** The script takes a company's first sentence at its word, and a passing mention for nothing. */
const CONVINCING_SCORE = 25;

async function settleRelevance({ analyst: actor, members }: Cast, ref: ReviewRef): Promise<void> {
  await carryOverVerdicts({ actor, ...ref });
  const { entries, categories, needsNoSignOff } = await viewRelevance({ actor, ...ref });
  if (needsNoSignOff) return;
  for (const { id, score = 0, sector } of entries.filter(({ open }) => open)) {
    const relevant = score >= CONVINCING_SCORE;
    const reason = relevant ? 'Its main business is in the theme.' : 'The theme is only mentioned in passing.';
    await assessCompany({
      actor,
      ...ref,
      securityId: id,
      relevant,
      reason,
      category: categories.at(sector === 'Technology' ? -1 : 0),
    });
  }
  await castVote({ actor: members[0], hash: await requestSignOff({ actor, ...ref }), choice: 'approve' });
}

export async function prepareAndSubmit(cast: Cast, ref: ReviewRef, note?: string): Promise<string> {
  const actor = cast.analyst;
  await approveImports(cast);
  if ((await viewReview({ actor, ...ref })).hasTheme) await settleRelevance(cast, ref);
  const { submit } = await viewDecision({ actor, ...ref });
  return submitReview({ actor, ...ref, fingerprint: submit?.fingerprint ?? '', note });
}

export async function voteThrough({ members }: Cast, hash: string): Promise<void> {
  for (const member of members) if ((await castVote({ actor: member, hash, choice: 'approve' })) === 'approved') break;
}

export async function announce(cast: Cast, slug = ''): Promise<void> {
  const actor = cast.analyst;
  const { texts } = await viewAnnouncement({ actor, slug });
  await voteThrough(cast, await submitAnnouncement({ actor, slug, texts }));
  await publishAnnouncement({ actor, slug });
}

export async function approveAndAnnounce(cast: Cast, ref: ReviewRef, hash: string): Promise<void> {
  await voteThrough(cast, hash);
  await announce(cast, (await viewDecision({ actor: cast.analyst, ...ref })).announcementSlug);
}

/** Approves a decision between reviews, and publishes its announcements. */
export async function approve(cast: Cast, proposalId: string): Promise<void> {
  await voteThrough(cast, (await latestSubmission(proposalId))?.hash ?? '');
  const { announcements } = await viewProposal({ actor: cast.analyst, proposalId });
  for (const { slug } of announcements) if (!(await getAnnouncement(slug)).publishedAt) await announce(cast, slug);
}

/** Clears a day that is held back: approves the imported actions if one is due, and otherwise accepts the flags. */
export async function clearFlags(cast: Cast, index: StoredIndex): Promise<void> {
  const actor = cast.analyst;
  if (index.run.flags?.some(({ blocking }) => blocking) && (await approveImports(cast))) return;
  await acceptDay({
    actor,
    indexId: index.id,
    day: index.workingDay,
    fingerprint: flagsFingerprint(index),
    reason: 'The data is as delivered.',
  });
}

/** Approves the imported actions that wait for it. Says whether there were any. */
export async function approveImports(cast: Cast): Promise<boolean> {
  const keys = (await awaitingApproval(await loadMarket()))
    .filter(({ ex_date }) => ex_date <= (cast.horizon ?? ex_date))
    .map(actionKey);
  if (keys.length === 0) return false;
  await change(async () => approve(cast, await proposeImportedActions({ actor: cast.analyst, keys })));
  return true;
}

/** Proposes an index, and has a second person let it go live. */
export const launch = (cast: Cast, terms: Launch): Promise<void> =>
  change(async () => approve(cast, await proposeLaunch({ ...terms, actor: cast.analyst })));
