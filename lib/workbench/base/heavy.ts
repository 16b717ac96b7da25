import { deserialize, serialize } from 'node:v8';
import { isInTransaction, processCache } from './db';
import { canonical } from './hash';
import { threads } from './process-wide';

export interface Heavy<Input, Output> {
  (input: Input): Promise<Output>;
  task: string;
}

/** A smaller file is read sooner than a thread starts and loads the market. */
export const HEAVY_BYTES = 200_000;

/** A paper of a few pages is drawn sooner than a thread starts. */
export const isLongPaper = (content: unknown): boolean => canonical(content).length > 20_000;

/** An error loses its own fields on the way between threads, so they travel beside it. */
type Outcome<Output> = { output: Output } | { error: unknown; fields: object };

/**
 * Work that must not hold up pages or the clock. A server does it on another thread, so what goes in and out is plain data,
 * and `jobs/heavy-thread.ts` lists it. A command does it in place, and so does a transaction, which no other thread can join.
 */
export function heavy<Input, Output>(
  task: string,
  work: (input: Input) => Promise<Output>,
  isHeavy: (input: Input) => boolean | Promise<boolean> = () => true,
): Heavy<Input, Output> {
  async function call(input: Input): Promise<Output> {
    if (!threads.run || isInTransaction() || !(await isHeavy(input))) return work(input);
    const outcome = deserialize(await threads.run(serialize([task, input]))) as Outcome<Output>;
    if ('output' in outcome) return outcome.output;
    throw Object.assign(outcome.error ?? {}, outcome.fields);
  }
  return Object.assign(call, { task });
}

/** What a thread does with a task. */
export async function doHeavy(all: readonly Heavy<never, unknown>[], message: Uint8Array): Promise<Buffer> {
  const [task, input] = deserialize(message) as [string, never];
  const work = all.find((each) => each.task === task);
  if (!work) throw new Error(`The threads' list of heavy work lacks “${task}”.`);
  const outcome: Outcome<unknown> = await work(input).then(
    (output) => ({ output }),
    (error: unknown) => {
      return { error, fields: JSON.parse(canonical({ ...Object(error), name: Object(error).name })) as object };
    },
  );
  return serialize(outcome);
}

/** Work that stays on this thread, one after the other under a name, so that pages get their turn in between. */
export function inTurn<T>(name: string, work: () => Promise<T>): Promise<T> {
  const queue = processCache(`turn of ${name}`, (): { last: Promise<unknown> } => ({ last: Promise.resolve() }));
  const result = queue.last.then(work);
  queue.last = result.catch(() => undefined);
  return result;
}
