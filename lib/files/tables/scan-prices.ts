import { once } from 'node:events';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { cached } from '../../engine/collections';
import { MEGABYTE } from '../limits';
import { packageRoot } from '../package-root';
import { readPlainPrices } from './plain-prices';

type Scan = () => ReturnType<typeof readPlainPrices>;

/** Below this a thread takes longer to start than the scan does. */
const THREAD_FROM = 2 * MEGABYTE;

const scans = new WeakMap<Buffer, Scan>();

function onThread(bytes: Buffer): Scan {
  // Through Reflect, or the web app's bundler would take the thread's file for one of its own.
  const thread = Reflect.construct(Worker, [
    path.join(/* turbopackIgnore: true */ packageRoot(), 'dist', 'price-thread.js'),
    { workerData: bytes, execArgv: [] },
  ]) as Worker;
  const result = once(thread, 'message').then(([columns]) => columns as Awaited<ReturnType<Scan>>);
  // Until someone waits for it, it keeps no process alive and its faults are nobody's.
  result.catch(() => {});
  thread.unref();
  return () => (thread.ref(), result);
}

/** Starts the fast path on a file's bytes, once however often it is asked. Call what it returns for the result. */
export const scanPrices = (bytes: Buffer): Scan =>
  cached(scans, bytes, () => (bytes.length < THREAD_FROM ? () => readPlainPrices(bytes) : onThread(bytes)));
