// The thread that scans a large price table, so that the other tables are read meanwhile and a server goes on answering.
import { parentPort } from 'node:worker_threads';
import { readPlainPrices } from './plain-prices';

async function scan(given: Uint8Array): Promise<void> {
  const read = await readPlainPrices(Buffer.from(given.buffer, given.byteOffset, given.length));
  const arrays = [...(read?.prices.values() ?? [])].flatMap(({ days, rows, closes, volumes }) => [
    days,
    rows,
    closes.units,
    volumes.units,
  ]);
  parentPort?.postMessage(
    read,
    arrays.flatMap((array) => ('buffer' in array ? (array.buffer as ArrayBuffer) : [])),
  );
}

// A failure is an error of the thread, which its parent hears of.
parentPort?.once('message', (given: Uint8Array) => void scan(given));
