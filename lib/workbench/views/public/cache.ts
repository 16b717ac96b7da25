import { cached } from '../../../engine/collections';
import { chainHead } from '../../base/audit';
import { processCache } from '../../base/db';
import { onAllowance } from './allowance';

const MOST_BYTES = 64 * 2 ** 20;

/**
 * The head of the audit chain, read once for many requests. A request that arrives during a query waits for the next
 * query, because the one under way may have begun before a change that the request must see.
 */
function freshHead(): Promise<{ number: number }> {
  const reading = processCache('head', (): { last: Promise<unknown>; next?: Promise<{ number: number }> } => ({
    last: Promise.resolve(),
  }));
  if (!reading.next) {
    reading.next = reading.last.then(() => {
      reading.next = undefined;
      return chainHead();
    });
    reading.last = reading.next.catch(() => {});
  }
  return reading.next;
}

/**
 * Caches an answer for as long as the workspace is unchanged. The audit chain says whether it is, on every request, so
 * no process can serve a stale answer, and what is cached was readable when it was made. What a `stranger`, known by their
 * address, does not find here counts against their allowance.
 */
export async function cachedUntilChange<T extends { bytes: Buffer }>(
  key: string,
  make: () => Promise<T>,
  stranger?: string,
): Promise<T> {
  const { number } = await freshHead();
  const cache = processCache('answers', () => ({
    number,
    bytes: 0,
    answers: new Map<string, Promise<{ bytes: Buffer }>>(),
  }));
  if (cache.number < number || cache.bytes > MOST_BYTES)
    Object.assign(cache, { number: Math.max(number, cache.number), bytes: 0, answers: new Map() });
  const { answers } = cache;
  const answer = (): Promise<T> =>
    cached(answers, key, () => {
      const made = make();
      made.then(
        ({ bytes }) => (cache.bytes += bytes.length + key.length + 1000),
        () => answers.delete(key),
      );
      return made;
    }) as Promise<T>;
  return stranger && !answers.has(key) ? onAllowance(stranger, answer) : answer();
}
