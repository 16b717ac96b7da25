import path from 'node:path';
import { Piscina } from 'piscina';
import { packageRoot } from '../files/package-root';
import { threads } from '../workbench/base/process-wide';

/** A thread holds a market of its own, so one that has had nothing to do for this long ends. */
const IDLE_MS = 120_000;

/** From now on, heavy work in this process goes to other threads. Gives what ends them, and with them any work under way. */
export function startThreads(): () => Promise<void> {
  const pool = new Piscina<Buffer, Uint8Array>({
    filename: path.join(packageRoot(), 'dist', 'heavy.js'),
    minThreads: 0,
    maxThreads: 2,
    idleTimeout: IDLE_MS,
    // Or a thread would stand still between tasks, and with it its connections.
    atomics: 'disabled',
  });
  // A thread that dies fails its task, and must not end the process.
  pool.on('error', () => {});
  threads.run = (task) => pool.run(task);
  return () => {
    threads.run = undefined;
    return pool.destroy();
  };
}
