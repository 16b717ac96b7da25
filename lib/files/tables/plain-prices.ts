import { createGunzip, type ZlibOptions } from 'node:zlib';
import { cached } from '../../engine/collections';
import { dayNumber, isDay } from '../../engine/day';
import { PriceColumnsBuilder, type PriceCollector, type PriceColumn } from '../../engine/market/price-columns';
import { LIMITS, MEGABYTE } from '../limits';
import { isGzip } from './grid';

// The fast path: a clean, long price table goes from its bytes into columns with no string for a cell. At anything
// else it gives up, and the general reader takes the file from the top and says what is wrong, if anything is.

const [NEWLINE, RETURN, COMMA, POINT, DASH, DIGIT_0] = Buffer.from('\n\r,.-0');
const HEADER = /^(?:\xef\xbb\xbf)?date,id,close(,volume)?\r?\n/;
/** A whole number of this many digits is exact in a JavaScript number. */
const SAFE_DIGITS = 15;
const DATE_LENGTH = 10;
const LONGEST_LINE = 300;

interface Security {
  id: Buffer;
  closes: PriceCollector;
  /** Who came after it last time, and so is likely to again. */
  next?: Security;
}

class Scanner {
  readonly builder = new PriceColumnsBuilder();
  private readonly securities = new Map<string, Security>();
  private readonly days = new Map<number, number>();
  private last?: Security;
  private row = 1;
  /** Of the number that was scanned last: its digits as a whole number, and how many are decimals. */
  private digits = 0;
  private decimals = 0;

  constructor(
    private readonly hasVolume: boolean,
    private readonly isSecurity: (id: string) => boolean,
  ) {}

  /** Takes whole lines, and says whether all were plain. */
  scan(bytes: Buffer, from: number, end: number): boolean {
    let [lastKey, day] = [-1, 0];
    for (let at = from; at < end; at++) {
      if (bytes[at + 4] !== DASH || bytes[at + 7] !== DASH || bytes[at + DATE_LENGTH] !== COMMA) return false;
      let key = 0;
      for (let i = 0; i < DATE_LENGTH; i++) {
        if (i === 4 || i === 7) continue;
        const digit = bytes[at + i] - DIGIT_0;
        if (digit < 0 || digit > 9) return false;
        key = key * 10 + digit;
      }
      if (key !== lastKey) {
        day = this.days.get(key) ?? this.newDay(key, bytes.toString('latin1', at, at + DATE_LENGTH));
        if (Number.isNaN(day)) return false;
        lastKey = key;
      }
      const security = this.security(bytes, at + DATE_LENGTH + 1);
      if (!security) return false;
      at = this.number(bytes, at + DATE_LENGTH + security.id.length + 2);
      if (at < 0 || this.digits === 0) return false;
      const { closes } = security;
      closes.close.pushDigits(this.digits, this.decimals);
      if (this.hasVolume && (bytes[at] !== COMMA || (at = this.number(bytes, at + 1)) < 0)) return false;
      closes.volume.pushDigits(this.hasVolume ? this.digits : 0, this.hasVolume ? this.decimals : 0);
      closes.pushDay(day, ++this.row);
      if (bytes[at] === RETURN) at++;
      if (bytes[at] !== NEWLINE) return false;
    }
    return this.row <= LIMITS.closes;
  }

  private newDay(key: number, text: string): number {
    return isDay(text) ? cached(this.days, key, () => dayNumber(text)) : NaN;
  }

  private security(bytes: Buffer, from: number): Security | undefined {
    const guess = this.last?.next;
    if (guess) {
      const { id } = guess;
      let i = 0;
      while (i < id.length && id[i] === bytes[from + i]) i++;
      if (i === id.length && bytes[from + i] === COMMA) return (this.last = guess);
    }
    const id = bytes.toString('latin1', from, Math.max(from, bytes.indexOf(COMMA, from)));
    if (!this.securities.has(id) && !(/^[!#-~]([ !#-~]*[!#-~])?$/.test(id) && this.isSecurity(id))) return undefined;
    const found = cached(this.securities, id, () => ({
      id: Buffer.from(id),
      closes: this.builder.collector(id),
      next: undefined,
    }));
    if (this.last) this.last.next = found;
    return (this.last = found);
  }

  /** Returns where the number ends, or −1. An empty cell is 0. */
  private number(bytes: Buffer, from: number): number {
    let [at, digits, point] = [from, 0, -1];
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

/** Unpacking runs on another thread, while the piece before is scanned. */
function piecesOf(bytes: Buffer): AsyncIterable<Buffer> | Buffer[] {
  return isGzip(bytes)
    ? createGunzip({ chunkSize: 4 * MEGABYTE, readableHighWaterMark: 12 * MEGABYTE } as ZlibOptions).end(bytes)
    : [bytes];
}

/** None if the file is not such a table. */
export async function readPlainPrices(
  bytes: Buffer,
  isSecurity: (id: string) => boolean,
): Promise<Map<string, PriceColumn> | undefined> {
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
        scanner = new Scanner(!!header[1], isSecurity);
        from = header[0].length;
      }
      const end = piece.lastIndexOf(NEWLINE) + 1;
      rest = end > 0 ? piece.subarray(end) : Buffer.concat([rest, piece]);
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
  let consistent = true;
  const columns = scanner?.builder.build(() => (consistent = false));
  return consistent ? columns : undefined;
}
