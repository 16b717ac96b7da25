import type { Person } from '../workbench/access';
import { publishAnnouncement, submitAnnouncement, viewAnnouncement } from '../workbench/announcements/announcements';
import { castVote } from '../workbench/proposals/cast-vote';
import { assessCompany, carryOverVerdicts } from '../workbench/relevance/assess';
import { requestSignOff } from '../workbench/relevance/sign-off';
import { viewRelevance } from '../workbench/relevance/view-relevance';
import type { ReviewRef } from '../workbench/reviews/stored-review';
import { submitReview } from '../workbench/reviews/submit-review';
import { viewDecision } from '../workbench/reviews/view-decision';
import { viewReview } from '../workbench/reviews/view-review';

// The demo's past reviews are played through the same use cases that people call.

export interface Cast {
  analyst: Person;
  members: Person[];
}

/** The script takes a company's first sentence at its word, and a passing mention for nothing. */
const CONVINCING_SCORE = 25;

async function settleRelevance({ analyst: actor, members }: Cast, ref: ReviewRef): Promise<void> {
  await carryOverVerdicts({ actor, ...ref });
  const { entries, categories } = await viewRelevance({ actor, ...ref });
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
  if ((await viewReview({ actor, ...ref })).hasTheme) await settleRelevance(cast, ref);
  const { submit } = await viewDecision({ actor, ...ref });
  return submitReview({ actor, ...ref, fingerprint: submit?.fingerprint ?? '', note });
}

export async function approveAndAnnounce(
  { analyst: actor, members }: Cast,
  ref: ReviewRef,
  hash: string,
): Promise<void> {
  for (const member of members) if ((await castVote({ actor: member, hash, choice: 'approve' })) === 'approved') break;
  const { announcementSlug: slug = '' } = await viewDecision({ actor, ...ref });
  const { text } = await viewAnnouncement({ actor, slug });
  await castVote({ actor: members[0], hash: await submitAnnouncement({ actor, slug, text }), choice: 'approve' });
  await publishAnnouncement({ actor, slug });
}
