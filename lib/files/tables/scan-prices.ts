import { once } from 'node:events';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { LIMITS, MEGABYTE } from '../limits';
import { packageRoot } from '../package-root';
import type { PlainPrices } from './price-scanner';

// This loads nothing of the reader, so that a command can start the thread before it loads anything else.

type Scan = () => Promise<PlainPrices | undefined>;

/** Below this a thread takes longer to start than the scan does. */
const THREAD_FROM = 2 * MEGABYTE;

const scans = new WeakMap<Buffer, Scan>();
const readAhead = new Map<string, Buffer>();

/** Starts the thread, and only then gets the bytes: it takes as long to start as they do to read. */
function onThread(read: () => Buffer): Buffer {
  // Through Reflect, or the web app's bundler would take the thread's file for one of its own.
  const thread = Reflect.construct(Worker, [
    path.join(/* turbopackIgnore: true */ packageRoot(), 'dist', 'price-thread.cjs'),
    { execArgv: [] },
  ]) as Worker;
  const result = once(thread, 'message').then(([columns]) => columns as Awaited<ReturnType<Scan>>);
  // Until someone waits for it, it keeps no process alive and its faults are nobody's.
  result.catch(() => {});
  thread.unref();
  const bytes = read();
  thread.postMessage(bytes);
  scans.set(bytes, () => (thread.ref(), result));
  return bytes;
}

/** The fast path: a file's closes, or nothing if it is not a plain price table. */
export async function scanPrices(bytes: Buffer): ReturnType<Scan> {
  if (bytes.length < THREAD_FROM) return (await import('./plain-prices')).readPlainPrices(bytes);
  if (!scans.has(bytes)) onThread(() => bytes);
  return scans.get(bytes)?.();
}

/** Begins on a folder's large price file. Whatever is wrong with the folder is left for the full reading to say. */
export function scanAhead(folder: string): void {
  for (const file of ['prices.csv.gz', 'prices.csv'].map((name) =>
    path.join(/* turbopackIgnore: true */ folder, name),
  )) {
    try {
      const { size } = statSync(/* turbopackIgnore: true */ file);
      if (size < THREAD_FROM || size > LIMITS.unpackedMegabytes * MEGABYTE) continue;
      readAhead.set(
        file,
        onThread(() => {
          // Shared, so that the thread needs no copy.
          const [bytes, handle] = [
            Buffer.from(new SharedArrayBuffer(size)),
            openSync(/* turbopackIgnore: true */ file, 'r'),
          ];
          const length = readSync(handle, bytes);
          closeSync(handle);
          if (length < size) throw new Error('The file was read only in part');
          return bytes;
        }),
      );
    } catch {
      continue;
    }
  }
}

/** Once only, so that the bytes can be let go of. */
export function takeReadAhead(file: string): Buffer | undefined {
  const bytes = readAhead.get(file);
  readAhead.delete(file);
  return bytes;
}
