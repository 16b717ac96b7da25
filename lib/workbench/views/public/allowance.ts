import { RateLimiterMemory } from 'rate-limiter-flexible';
import { processCache } from '../../base/db';
import { tooMany } from '../../base/errors';

export const ALLOWANCE_SECONDS = 60;

/** Twice the time that there is, so that someone who waits for each answer cannot use it up by waiting. */
const ALLOWED_MS = 2 * ALLOWANCE_SECONDS * 1000;
/** Taken beforehand, since many at once would otherwise all start before any is counted. */
const LEAST_MS = 50;

/** Counts the time that a stranger's answer takes against their address, and refuses one that has had its share. */
export async function onAllowance<T>(address: string, make: () => Promise<T>): Promise<T> {
  const limiter = processCache(
    'allowances',
    () => new RateLimiterMemory({ points: ALLOWED_MS, duration: ALLOWANCE_SECONDS }),
  );
  await limiter.consume(address, LEAST_MS).catch(() => {
    throw tooMany('Your address has asked for too much at once. Wait a minute, and ask for one thing at a time.');
  });
  const began = performance.now();
  try {
    return await make();
  } finally {
    await limiter.penalty(address, Math.ceil(performance.now() - began));
  }
}
