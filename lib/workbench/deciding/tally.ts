import type { Choice } from '../generated/enums';
import type { Policy } from '../record/proposals/proposal';

export interface Tally {
  /** `no-quorum` is still open, but too many have recused for it to pass. */
  outcome: 'open' | 'approved' | 'rejected' | 'no-quorum';
  approvals: number;
  needed: number;
  awaited: string[];
}

/** A majority is one of all who have not recused, so the order of the votes makes no difference. */
export function tally(
  { rule, quorum, electorate }: Policy,
  votes: readonly { voterId: string; choice: Choice }[],
): Tally {
  const count = (wanted: Choice): number => votes.filter(({ choice }) => choice === wanted).length;
  const [approvals, rejections] = [count('approve'), count('reject')];
  const eligible = electorate.length - count('recuse');
  const needed = Math.max(
    quorum,
    { majority: Math.floor(eligible / 2) + 1, unanimous: eligible, 'second-person': 1 }[rule],
  );
  const awaited = electorate.filter((id) => !votes.some(({ voterId }) => voterId === id));

  let outcome: Tally['outcome'] = 'open';
  // A majority vote is lost only once it would fail even if everyone who is still awaited approved.
  if (rejections > 0 && (rule !== 'majority' || approvals + awaited.length < needed)) outcome = 'rejected';
  else if (approvals >= needed) outcome = 'approved';
  else if (eligible < needed) outcome = 'no-quorum';
  return { outcome, approvals, needed, awaited };
}
