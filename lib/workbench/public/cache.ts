import { cached } from '../../engine/collections';
import { chainHead } from '../base/audit';
import { remembered } from '../base/db';
import type { Answer } from './reply';

const MOST_BYTES = 64 * 2 ** 20;

/** Requests that come while the head is being read share the next reading, never that one: it may have begun before a change. */
function freshHead(): Promise<{ number: number }> {
  const reading = remembered('head', (): { last: Promise<unknown>; next?: Promise<{ number: number }> } => ({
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

interface Kept {
  /** Of the audit chain's head. */
  number: number;
  bytes: number;
  answers: Map<string, Promise<Answer>>;
}

const lastKept = (): Kept => remembered('answers', () => ({ number: 0, bytes: 0, answers: new Map() }));

async function stillKept(): Promise<Kept> {
  const { number } = await freshHead();
  const kept = lastKept();
  if (kept.number < number || kept.bytes > MOST_BYTES)
    Object.assign(kept, { number: Math.max(number, kept.number), bytes: 0, answers: new Map() });
  return kept;
}

/**
 * Keeps an answer for as long as the workspace is unchanged. The audit chain says whether it is, on every request, so
 * no process can serve a stale answer, and what is kept was readable when it was made.
 */
export async function whileUnchanged(key: string, make: () => Promise<Answer>): Promise<Answer> {
  const kept = await stillKept();
  const { answers } = kept;
  return cached(answers, key, () => {
    const answer = make();
    answer.then(
      ({ bytes }) => (kept.bytes += bytes.length + key.length + 1000),
      () => answers.delete(key),
    );
    return answer;
  });
}

/** An answer that is kept and still holds. The database is asked only where there is one. */
export const findKept = async (key: string): Promise<Answer | undefined> =>
  lastKept().answers.has(key) ? (await stillKept()).answers.get(key) : undefined;
