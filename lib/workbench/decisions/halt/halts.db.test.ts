import { expect, test } from 'vitest';
import { runAndRead, runApprovingAll } from '../../testing/cast';
import { closes, decide, levels, live, NO_REVIEWS, verbs, withHalt } from '../../testing/live';
import { viewAgenda } from '../../views/agenda';
import { previewEvent, viewEventForm } from '../events/propose-event';

const TASK = 'Remove or keep it';

async function goOn(cast, ...dates) {
  await closes(cast.analyst, ...dates.map((date) => `${date},100,,100`));
  return runApprovingAll(cast, 'two');
}

test('a long halt is a task with a removal at 0 filled in, which needs no other discretion', async () => {
  const cast = await withHalt();
  const actor = cast.analyst;
  const { title, path } = (await viewAgenda({ actor })).tasks.find(({ verb }) => verb === TASK);
  expect(title).toBe('Two Index: Beta has had no close for 2 open days');
  const request = Object.fromEntries(new URL(path, 'http://localhost').searchParams);
  expect(request).toMatchObject({ event: 'remove', id: 'B', price: '0' });
  await expect(previewEvent({ actor, indexId: 'two', request: { ...request, id: 'A' } })).rejects.toThrow(
    'does not allow',
  );

  expect((await previewEvent({ actor, indexId: 'two', request })).isFarOff).toBe(true);
  await decide(cast, { ...request, day: '2021-03-12' });
  expect(await verbs(actor)).not.toContain(TASK);
  await goOn(cast, '12', '15', '16', '17');
  expect((await levels()).slice(3)).toEqual(['11 100.00', '12 50.00', '15 50.00', '16 50.00', '17 50.00']);
});

test('the committee that keeps it is asked again, and in the end the level waits for its answer', async () => {
  const cast = await withHalt();
  const keep = () => decide(cast, { event: 'keep', id: 'B' });
  await keep();
  await goOn(cast, '12');
  expect(await verbs(cast.analyst)).not.toContain(TASK);
  await goOn(cast, '15');
  expect(await verbs(cast.analyst)).toContain(TASK);

  await keep();
  const { lastDay, run } = await goOn(cast, '16');
  expect([lastDay, run.message]).toEqual(['2021-03-15', expect.stringContaining('remove or keep Beta')]);
  await keep();
  expect(await runApprovingAll(cast, 'two')).toMatchObject({ lastDay: '2021-03-16' });
  expect((await levels()).at(-1)).toBe('16 100.00');
});

test('a run that catches up over the whole of a halt stops at it too', async () => {
  const cast = await live(`${NO_REVIEWS}\nhalts: { reviewEvery: 2, removeAfter: 3 }`);
  expect((await goOn(cast, '10', '11', '12', '15')).lastDay).toBe('2021-03-11');
  expect(await verbs(cast.analyst)).toContain(TASK);
});

test('a close ends the halt, and with it the task and the wait', async () => {
  const cast = await withHalt();
  await goOn(cast, '12', '15', '16');
  await closes(cast.analyst, '16,100,110,100');
  expect(await runAndRead()).toMatchObject({ lastDay: '2021-03-16', level: '105.00' });
  expect(await verbs(cast.analyst)).not.toContain(TASK);
});

test('rules that say nothing of halts ask nobody', async () => {
  const cast = await live(NO_REVIEWS);
  expect((await goOn(cast, '10', '11', '12', '15', '16')).lastDay).toBe('2021-03-16');
  expect((await viewEventForm({ actor: cast.analyst, indexId: 'two' })).events).toEqual(['disrupt', 'end']);
});
