import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findIndices } from './record/indices/stored-index';
import { attempt, COMMANDS } from './testing/random-weeks/commands';
import { expectInvariants, standingStill } from './testing/random-weeks/invariants';
import { doTask, fireSchedules, openTasks } from './testing/random-weeks/tasks';
import { newWorld } from './testing/random-weeks/world';

// Each seed is one history. QUORUM_HISTORIES=1-500 runs more of them, and QUORUM_HISTORIES=7 that one alone.
// QUORUM_TRACE=yes prints each step.
const [first, last = first] = (process.env.QUORUM_HISTORIES ?? '1-6').split('-').map(Number);
const seeds = Array.from({ length: last - first + 1 }, (_, i) => first + i);

/** Far more than any backlog of a history takes. */
const MOST_ROUNDS = 80;

/** The proof that the tasks can be done: people do them willingly, and then no index stands still. */
async function catchUp(model, cast) {
  for (let round = 0, moved = true; moved && round < MOST_ROUNDS; round++) {
    moved = await attempt(fireSchedules);
    for (const task of await openTasks(cast)) if (await attempt(() => doTask(model, cast, task, true))) moved = true;
  }
  await expectInvariants(model, cast);
  expect(standingStill(model, await findIndices()).map(({ id, run }) => [id, run.message])).toEqual([]);
  expect((await openTasks(cast)).map(({ verb, title }) => `${verb}: ${title}`)).toEqual([]);
}

test.each(seeds)('every level is right or under correction, and every standstill has a task: history %i', (seed) =>
  fc.assert(
    fc.asyncProperty(
      fc.commands(COMMANDS, { maxCommands: 30, size: 'max' }).filter((steps) => [...steps].length >= 12),
      async (steps) => {
        const world = await newWorld();
        await fc.asyncModelRun(() => world, steps);
        await catchUp(world.model, world.real);
      },
    ),
    { seed, numRuns: 1, unbiased: true, endOnFailure: true },
  ),
);
