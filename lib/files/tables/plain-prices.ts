import { MessageChannel } from 'node:worker_threads';
import { createGunzip, type ZlibOptions } from 'node:zlib';
import { LIMITS, MEGABYTE } from '../limits';
import { isGzip } from '../text';
import { LONGEST_HEADER, PLAIN_HEADER } from './plain-header';
import { PriceScanner, type Expected, type PlainPrices } from './price-scanner';

// The fast path: a clean, long price table goes from its bytes into columns with no string for a cell. At anything
// else it gives up, and the general reader takes the file from the top and says what is wrong, if anything is.

const DATE_LENGTH = 10;
const PIECE = MEGABYTE / 4;

/** Unpacking runs on another thread, while the piece before is scanned. A piece is good only until the next is asked for. */
async function* piecesOf(bytes: Buffer): AsyncIterable<Buffer> {
  if (!isGzip(bytes)) return yield bytes;
  // Memory that is sent to a closed port is freed at once, and used again. Fresh pages are slow to get.
  const { port1: closed } = new MessageChannel();
  closed.close();
  const pieces = createGunzip({ chunkSize: PIECE, readableHighWaterMark: PIECE } as ZlibOptions).end(bytes);
  for await (const piece of pieces as AsyncIterable<Buffer<ArrayBuffer>>) {
    yield piece;
    if (piece.length === piece.buffer.byteLength) closed.postMessage(null, [piece.buffer]);
  }
}

/** A guess from the file's size and the rows of its first date. A gzip file ends with its size, which may be untrue. */
function expectedOf(file: Buffer, start: Buffer): Expected {
  const size = isGzip(file) ? Math.min(file.readUInt32LE(file.length - 4), 10 * file.length) : file.length;
  const lines = start
    .toString('latin1', 0, MEGABYTE / 4)
    .split('\n')
    .slice(1);
  const firstDay = lines.slice(
    0,
    Math.max(
      1,
      lines.findIndex((line) => !line.startsWith(lines[0].slice(0, DATE_LENGTH))),
    ),
  );
  return {
    securities: firstDay.length,
    closes: Math.min(Math.max(1, Math.round(size / (firstDay.join('\n').length + 1))), 16_384),
  };
}

/** None if the file is not such a table. */
export async function readPlainPrices(bytes: Buffer): Promise<PlainPrices | undefined> {
  let scanner: PriceScanner | undefined;
  let size = 0;
  try {
    for await (const piece of piecesOf(bytes)) {
      let from = 0;
      if (!scanner) {
        const header = PLAIN_HEADER.exec(piece.toString('latin1', 0, LONGEST_HEADER));
        if (!header) return undefined;
        scanner = new PriceScanner(!!header[1], expectedOf(bytes, piece));
        from = header[0].length;
      }
      size += piece.length;
      if (size > LIMITS.streamedMegabytes * MEGABYTE || !scanner.take(piece.subarray(from))) return undefined;
    }
  } catch (error) {
    if (String((error as NodeJS.ErrnoException).code).startsWith('Z_')) return undefined;
    throw error;
  }
  return scanner?.finish();
}
