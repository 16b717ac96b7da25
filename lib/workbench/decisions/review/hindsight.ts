import type { Day } from '../../../engine/day';
import { dec, fixed, ZERO } from '../../../engine/decimal';
import { formatNumber, listed, someOf } from '../../../wording/format';
import { authorize, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db, fromJson } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { hashOf } from '../../base/hash';
import type { Difference } from '../../deciding/kind';
import type { Doubt, StoredIndex } from '../../record/indices/stored-index';
import { frozenInputs, latestSubmission } from '../../record/proposals/proposal';
import { reviewContent } from '../../record/proposals/review-content';
import { isBinding } from '../../record/proposals/status';
import {
  findSubject,
  reviewOfProposal,
  reviewsOf,
  type ReviewRef,
  type ReviewSubject,
} from '../../record/reviews/stored-review';
import { inputDifferences } from './input-differences';
import { liveInputs } from './review-inputs';
import { storedInputs, type ReviewInputs } from './stored-inputs';

/** What an approved review would have been on the data as it is now. The decision stays as it is. */
export interface Hindsight {
  /** The same for as long as the data would select the same. */
  key: string;
  /** Whether the selection or its weights would have been other. */
  matters: boolean;
  summary: string;
  differences: Difference[];
}

const weightsOf = ({ plan }: ReviewInputs): Map<string, string> =>
  new Map(plan?.targets.map(({ id, weight }) => [id, fixed(dec(weight), 6)]));

function outcomeOf(frozen: ReviewInputs, live: ReviewInputs): string | undefined {
  if (live.problem) return `the rules could not have been met. ${live.problem}`;
  const [was, now] = [frozen, live].map(weightsOf);
  const names = new Map([...frozen.companies, ...live.companies].map(({ id, name }) => [id, name]));
  const only = (a: Map<string, string>, b: Map<string, string>): string =>
    someOf([...a.keys()].filter((id) => !b.has(id)).map((id) => names.get(id) ?? id));
  const [out, added] = [only(was, now), only(now, was)];
  if (out || added)
    return `the rules would ${listed([out && `not have selected ${out}`, added && `have selected ${added}`].filter(Boolean), 'and would')}.`;
  const gap = [...now]
    .map(([id, weight]) =>
      dec(weight)
        .minus(was.get(id) ?? 0)
        .abs(),
    )
    .reduce((a, b) => (a.gt(b) ? a : b), ZERO);
  return gap.isZero()
    ? undefined
    : `the same companies would have had other weights, by up to ${formatNumber(gap.times(100), 4)} percentage points.`;
}

export async function hindsightOf(subject: Required<ReviewSubject>): Promise<Hindsight | undefined> {
  const { index, review } = subject;
  const submission = await latestSubmission(review.proposal.id);
  const { inputs, fingerprint } = await liveInputs(subject);
  if (!submission || fingerprint === fromJson(reviewContent, submission.content).fingerprint) return undefined;
  const frozen = await frozenInputs(storedInputs, submission);
  // A day that has moved is told of on its own.
  const live = { ...inputs, plan: inputs.plan && { ...inputs.plan, rebalanceDay: frozen.plan?.rebalanceDay ?? '' } };
  const differences = inputDifferences(index.rulebook, frozen, live);
  if (differences.length === 0) return undefined;
  const outcome = outcomeOf(frozen, live);
  const [{ subject: first, what, was, now }] = differences.toSorted(
    (a, b) => Number(a.what === 'Outcome') - Number(b.what === 'Outcome'),
  );
  return {
    key: `review ${review.id} ${hashOf([...weightsOf(live)])}`,
    matters: !!outcome,
    summary: `Data has changed since it was approved (${first}, ${what.toLowerCase()}: was ${was}, now ${now}). On today's data ${outcome ?? 'the rules would have given the same result.'} The decision stays.`,
    differences,
  };
}

/** Those of the reviews that make an index's composition now, or are about to. */
export async function doubtsOf(index: StoredIndex, changedFrom: Day): Promise<Doubt[]> {
  const binding = (await reviewsOf(index)).filter(({ state }) => isBinding(state));
  const current = binding.slice(
    Math.max(
      0,
      binding.findLastIndex(({ state }) => state === 'in_effect'),
    ),
  );
  const doubts: Doubt[] = [];
  for (const { scheduledDay, context, proposal } of current) {
    if (context.selectionDay < changedFrom)
      doubts.push(...index.doubts.filter((doubt) => doubt.scheduledDay === scheduledDay));
    else {
      const hindsight = await hindsightOf(await reviewOfProposal(proposal));
      if (hindsight?.matters) doubts.push({ scheduledDay, key: hindsight.key, message: hindsight.summary });
    }
  }
  return doubts;
}

export const noteOn = async (key: string): Promise<{ reason: string; authorName: string } | undefined> =>
  (await db().acknowledgement.findUnique({ where: { key }, select: { reason: true, authorName: true } })) ?? undefined;

/** Says what is done about it, which takes it off Home. */
export function noteHindsight({
  actor,
  key,
  reason,
  ...ref
}: ReviewRef & { actor: Person; key: string; reason: string }): Promise<void> {
  return change(async () => {
    const { review, ...subject } = await findSubject(actor, ref);
    authorize(actor, 'propose', subject.index);
    const hindsight = review && isBinding(review.state) ? await hindsightOf({ ...subject, review }) : undefined;
    if (!review || hindsight?.key !== key)
      throw conflict('The data has changed since you opened this page. Load it again.');
    if (!reason.trim()) throw invalid('Say what is done about it.');
    if (await noteOn(key)) throw conflict('Someone has taken note of this already.');
    await db().acknowledgement.create({ data: { key, message: hindsight.summary, reason, authorName: actor.name } });
    await audit(actor, {
      action: 'review.note',
      indexId: ref.indexId,
      summary: `Took note that the data behind “${review.proposal.title}” has changed`,
      reason,
      details: { proposalId: review.proposal.id, key, message: hindsight.summary },
    });
  });
}
