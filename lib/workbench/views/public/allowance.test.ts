import { afterEach, expect, test, vi } from 'vitest';
import { onAllowance } from './allowance';

afterEach(() => void vi.useRealTimers());

const asking = (address, ms) => onAllowance(address, async () => void vi.advanceTimersByTime(ms));

test('someone who waits for each answer is not refused, at 1,000 a minute or with slow ones', async () => {
  vi.useFakeTimers();
  for (const ms of [...Array(3000).fill(60), ...Array(30).fill(20_000)])
    await expect(asking('patient', ms)).resolves.toBeUndefined();
});

test('an address that asks for much at once is refused for a minute, and no other is', async () => {
  vi.useFakeTimers();
  const slow = () => onAllowance('eager', () => new Promise((resolve) => setTimeout(resolve, 10_000)));
  const all = Promise.all(Array.from({ length: 12 }, slow));
  await vi.advanceTimersByTimeAsync(10_000);
  await all;
  await expect(asking('eager', 0)).rejects.toMatchObject({ kind: 'too-many' });
  await asking('another', 0);
  vi.advanceTimersByTime(60_000);
  await asking('eager', 0);
});
