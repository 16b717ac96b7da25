import type { PickRule } from '../rulebook/selection-schema';
import type { Candidate } from './types';

/** Which of the ranked companies, best first, are taken, and on what ground. */
export function pickFrom(
  ranked: readonly Candidate[],
  rule: PickRule | undefined,
): Map<Candidate, Candidate['pickedBy']> {
  if (!rule) return new Map(ranked.map((candidate) => [candidate, 'pool']));
  const { count, buffer } = rule;
  const picked = new Map<Candidate, Candidate['pickedBy']>();
  const take = (candidate: Candidate, place: number): void => {
    // A component within the top would be in anyway: only one below it owes its place to the buffer.
    if (picked.size < count && !picked.has(candidate)) picked.set(candidate, place < count ? 'rank' : 'buffer');
  };
  if (buffer) {
    ranked.slice(0, buffer.always).forEach(take);
    ranked.slice(0, buffer.keepUpTo).forEach((candidate, place) => candidate.current && take(candidate, place));
  }
  ranked.forEach(take);
  return picked;
}
