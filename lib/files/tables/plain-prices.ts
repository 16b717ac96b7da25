import { MessageChannel } from 'node:worker_threads';
import { createGunzip, type ZlibOptions } from 'node:zlib';
import { cached } from '../../engine/collections';
import { dayNumber, isDay } from '../../engine/day';
import { PriceColumnsBuilder, type PriceColumn } from '../../engine/market/price-columns';
import { LIMITS, MEGABYTE } from '../limits';
import { isGzip } from '../text';
import { PriceBlock } from './price-block';

// The fast path: a clean, long price table goes from its bytes into columns with no string for a cell. At anything
// else it gives up, and the general reader takes the file from the top and says what is wrong, if anything is.

const NEWLINE = 0x0a;
const RETURN = 0x0d;
const COMMA = 0x2c;
const DASH = 0x2d;
const POINT = 0x2e;
const DIGIT_0 = 0x30;
const HEADER = /^(?:\xef\xbb\xbf)?date,id,close(,volume)?\r?\n/;
/** A whole number of this many digits is exact in a JavaScript number. */
const SAFE_DIGITS = 15;
const DATE_LENGTH = 10;
const LONGEST_LINE = 300;
const NO_DAY = 1_000_000;
const MOST_SECURITIES = 100_000;
/** Few, so that the loop over them is compiled once as a function, and not again while it runs. */
const ROWS_AT_ONCE = 128;

interface Expected {
  securities: number;
  /** Of each. */ closes: number;
}

interface Security {
  id: number[];
  /** Its number in the block. */
  slot: number;
  /** Who came after it last time, and so is likely to again. */
  next?: Security;
}

class Scanner {
  private readonly securities = new Map<string, Security>();
  private readonly days = new Map<number, number>();
  private last?: Security;
  /** Of the number that was scanned last: its digits as a whole number, and how many are decimals. */
  private digits = 0;
  private decimals = 0;

  private readonly builder = new PriceColumnsBuilder();
  private readonly block = new PriceBlock();

  constructor(
    private readonly hasVolume: boolean,
    private readonly expected: Expected,
  ) {}

  /** Takes whole lines, and says whether all were plain. */
  scan(bytes: Buffer, from: number, end: number): boolean {
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = from; at < end;) {
      if (this.block.room === 0) this.block.flush();
      at = this.scanRows(bytes, words, at, end, Math.min(this.block.room, ROWS_AT_ONCE));
      if (at < 0) return false;
    }
    return this.block.lastRow <= LIMITS.closes;
  }

  /** Takes up to `room` rows, and returns where it stopped, or −1. */
  private scanRows(bytes: Buffer, words: DataView, from: number, end: number, room: number): number {
    // The date before, with its comma, as three overlapping words: most rows repeat it.
    let first = -1;
    let second = -1;
    let third = -1;
    let day = 0;
    let at = from;
    for (let left = room; at < end && left > 0; at++, left--) {
      if (at + DATE_LENGTH >= end) return -1;
      if (
        words.getInt32(at) !== first ||
        words.getInt32(at + 4) !== second ||
        words.getInt32(at + 7) !== third ||
        at === from
      ) {
        day = this.dayAt(bytes, at);
        if (day === NO_DAY) return -1;
        first = words.getInt32(at);
        second = words.getInt32(at + 4);
        third = words.getInt32(at + 7);
      }
      const security = this.security(bytes, at + DATE_LENGTH + 1);
      if (!security) return -1;
      at = this.number(bytes, at + DATE_LENGTH + security.id.length + 2);
      if (at < 0 || this.digits === 0) return -1;
      const close = this.digits;
      const closeDecimals = this.decimals;
      if (!this.hasVolume) this.digits = this.decimals = 0;
      else if (bytes[at] !== COMMA || (at = this.number(bytes, at + 1)) < 0) return -1;
      this.block.add(security.slot, day, close, closeDecimals, this.digits, this.decimals);
      at += Number(bytes[at] === RETURN);
      if (bytes[at] !== NEWLINE) return -1;
    }
    return at;
  }

  /** None if two rows disagree. */
  finish(): Map<string, PriceColumn> | undefined {
    this.block.flush();
    let consistent = true;
    const columns = this.builder.build(() => (consistent = false));
    return consistent ? columns : undefined;
  }

  private dayAt(bytes: Buffer, from: number): number {
    if (bytes[from + 4] !== DASH || bytes[from + 7] !== DASH || bytes[from + DATE_LENGTH] !== COMMA) return NO_DAY;
    let key = 0;
    for (let i = 0; i < DATE_LENGTH; i++) {
      if (i === 4 || i === 7) continue;
      const digit = bytes[from + i] - DIGIT_0;
      if (digit < 0 || digit > 9) return NO_DAY;
      key = key * 10 + digit;
    }
    return this.days.get(key) ?? this.newDay(key, bytes.toString('latin1', from, from + DATE_LENGTH));
  }

  private newDay(key: number, text: string): number {
    return isDay(text) ? cached(this.days, key, () => dayNumber(text) | 0) : NO_DAY;
  }

  private security(bytes: Buffer, from: number): Security | undefined {
    const guess = this.last?.next;
    if (guess) {
      const { id } = guess;
      let i = 0;
      while (i < id.length && id[i] === bytes[from + i]) i++;
      if (i === id.length && bytes[from + i] === COMMA) return (this.last = guess);
    }
    return this.lookUp(bytes, from);
  }

  private lookUp(bytes: Buffer, from: number): Security | undefined {
    const id = bytes.toString('latin1', from, Math.max(from, bytes.indexOf(COMMA, from)));
    const { size } = this.securities;
    if (!this.securities.has(id) && (size === MOST_SECURITIES || !/^[!#-~]([ !#-~]*[!#-~])?$/.test(id)))
      return undefined;
    const found = cached(this.securities, id, () => ({
      id: [...Buffer.from(id)],
      // Room for those that list later too, but not for any number of them.
      slot: this.block.slotFor(
        this.builder.collector(id, size < 2 * this.expected.securities ? this.expected.closes : undefined),
      ),
      next: undefined,
    }));
    if (this.last) this.last.next = found;
    return (this.last = found);
  }

  /** Returns where the number ends, or −1. An empty cell is 0. */
  private number(bytes: Buffer, from: number): number {
    let at = from;
    let digits = 0;
    let point = -1;
    for (; ; at++) {
      const digit = bytes[at] - DIGIT_0;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (bytes[at] === POINT && point < 0) point = at;
      else break;
    }
    this.digits = digits;
    this.decimals = point < 0 ? 0 : at - point - 1;
    return at - from > SAFE_DIGITS || point === from || (point >= 0 && point === at - 1) ? -1 : at;
  }
}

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
    closes: Math.min(Math.max(64, Math.ceil(size / (firstDay.join('\n').length + 1))), 16_384),
  };
}

/** None if the file is not such a table. */
export async function readPlainPrices(bytes: Buffer): Promise<Map<string, PriceColumn> | undefined> {
  let scanner: Scanner | undefined;
  let rest: Buffer = Buffer.alloc(0);
  let size = 0;
  try {
    for await (const piece of piecesOf(bytes)) {
      let from = piece.indexOf(NEWLINE) + 1;
      if (scanner) {
        const line = Buffer.concat([rest, piece.subarray(0, from)]);
        if (from > 0 && !scanner.scan(line, 0, line.length)) return undefined;
      } else {
        const header = HEADER.exec(piece.toString('latin1', 0, Math.min(from, LONGEST_LINE)));
        if (!header) return undefined;
        scanner = new Scanner(!!header[1], expectedOf(bytes, piece));
        from = header[0].length;
      }
      const end = piece.lastIndexOf(NEWLINE) + 1;
      rest = Buffer.concat(end > 0 ? [piece.subarray(end)] : [rest, piece]);
      if (
        (size += piece.length) > LIMITS.streamedMegabytes * MEGABYTE ||
        rest.length > LONGEST_LINE ||
        !scanner.scan(piece, from, end)
      )
        return undefined;
    }
  } catch (error) {
    if (String((error as NodeJS.ErrnoException).code).startsWith('Z_')) return undefined;
    throw error;
  }
  if (rest.length > 0 && !scanner?.scan(Buffer.concat([rest, Buffer.from('\n')]), 0, rest.length + 1)) return undefined;
  return scanner?.finish();
}
