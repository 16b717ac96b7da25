import { cached } from '../../engine/collections';
import { chainHead } from '../audit';
import { remembered } from '../db';

const MOST_BYTES = 64 * 2 ** 20;

/**
 * Keeps an answer for as long as the workspace is unchanged. The audit chain says whether it is, on every request, so
 * no process can serve a stale answer, and what is kept was readable when it was made.
 */
export async function whileUnchanged<T extends { bytes: Buffer }>(key: string, make: () => Promise<T>): Promise<T> {
  const { number } = await chainHead();
  const kept = remembered('answers', () => ({
    number,
    bytes: 0,
    answers: new Map<string, Promise<{ bytes: Buffer }>>(),
  }));
  if (kept.number < number || kept.bytes > MOST_BYTES)
    Object.assign(kept, { number: Math.max(number, kept.number), bytes: 0, answers: new Map() });
  const { answers } = kept;
  return cached(answers, key, () => {
    const answer = make();
    answer.then(
      ({ bytes }) => (kept.bytes += bytes.length + key.length + 1000),
      () => answers.delete(key),
    );
    return answer;
  }) as Promise<T>;
}
