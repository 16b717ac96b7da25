import { expect, test, vi } from 'vitest';
import { newWorkspace } from '../testing/workspace';
import { db, disconnect } from './db';
import { kept, trimKept } from './kept';

test('a result is made once, also across a restart, and a failure is not kept', async () => {
  await newWorkspace();
  const make = vi.fn(async () => ({ bytes: Buffer.from('paper') }));
  await expect(kept('paper-1', 'a', () => Promise.reject(new Error('No ink')))).rejects.toThrow('No ink');
  await kept('paper-1', 'a', make);
  await disconnect();
  expect((await kept('paper-1', 'a', make)).bytes.toString()).toBe('paper');
  expect(make).toHaveBeenCalledTimes(1);
  await kept('paper-1', 'b', make);
  await kept('paper-2', 'a', make);
  expect(make).toHaveBeenCalledTimes(3);
});

test('the oldest results go when there are too many', async () => {
  await newWorkspace();
  for (const day of [1, 2, 3])
    await db().kept.create({ data: { key: `day ${day}`, bytes: new Uint8Array(100), at: new Date(2021, 0, day) } });
  await trimKept(250);
  expect((await db().kept.findMany()).map(({ key }) => key).sort()).toEqual(['day 2', 'day 3']);
});
