import { readFileSync } from 'node:fs';
import path from 'node:path';
import { cached } from '../../engine/collections';
import { dayNumber, isDay } from '../../engine/day';
import { PriceColumnsBuilder, type PriceCollector, type PriceColumn } from '../../engine/market/price-columns';
import { LIMITS } from '../limits';
import { packageRoot } from '../package-root';

const NEWLINE = 0x0a;
const LONGEST_LINE = 300;
const MOST_SECURITIES = 100_000;
const PLAIN_ID = /^[!#-~]([ !#-~]*[!#-~])?$/;

export interface Expected {
  securities: number;
  /** Of each. */ closes: number;
}

/** What `assembly/price-rows.ts` exports. */
interface PriceRows extends Record<'NO_DAY' | 'TEXT' | 'TEXT_SIZE' | 'row', { value: number }> {
  memory: WebAssembly.Memory;
  scan(end: number, hasVolume: boolean): number;
  flush(): void;
}

export interface PlainPrices {
  prices: Map<string, PriceColumn>;
  /** The rows that have none. */
  withoutVolume: 'all' | Set<number>;
  /** With those that repeat another. */
  rows: number;
}

let compiled: WebAssembly.Module | undefined;

/** Takes the rows of a plain price table, in pieces that may end anywhere, and gathers them into columns. */
export class PriceScanner {
  private readonly builder = new PriceColumnsBuilder();
  private readonly collectors: PriceCollector[] = [];
  private readonly slots = new Map<string, number>();
  private readonly days = new Map<number, number>();
  private readonly withoutVolume = new Set<number>();
  private readonly rows: PriceRows;
  /** The bytes of a line that the last piece cut off. They stand at the start of the text. */
  private kept = 0;

  constructor(
    private readonly hasVolume: boolean,
    private readonly expected: Expected,
  ) {
    compiled ??= new WebAssembly.Module(
      readFileSync(path.join(/* turbopackIgnore: true */ packageRoot(), 'dist', 'price-rows.wasm')),
    );
    const imports = {
      slotOf: this.slotOf.bind(this),
      dayOf: this.dayOf.bind(this),
      handOn: this.handOn.bind(this),
      noVolumeIn: (row: number) => void this.withoutVolume.add(row),
    };
    this.rows = new WebAssembly.Instance(compiled, { 'price-rows': imports }).exports as unknown as PriceRows;
  }

  /** Says whether all is plain so far. */
  take(piece: Buffer): boolean {
    const { rows } = this;
    for (let at = 0; at < piece.length;) {
      const copied = piece.copy(this.text(), this.kept, at);
      const length = this.kept + copied;
      const end = this.text().lastIndexOf(NEWLINE, length - 1) + 1;
      if (length - end > LONGEST_LINE || !rows.scan(end, this.hasVolume) || rows.row.value > LIMITS.closes)
        return false;
      this.text().copyWithin(0, end, length);
      this.kept = length - end;
      at += copied;
    }
    return true;
  }

  /** None if the last line is not plain, or two rows disagree. */
  finish(): PlainPrices | undefined {
    if (this.kept > 0 && !this.take(Buffer.of(NEWLINE))) return undefined;
    this.rows.flush();
    let consistent = true;
    const prices = this.builder.build(() => (consistent = false));
    return consistent
      ? { prices, withoutVolume: this.hasVolume ? this.withoutVolume : 'all', rows: this.rows.row.value - 1 }
      : undefined;
  }

  /** Good until the memory next grows. */
  private text(): Buffer {
    const { memory, TEXT, TEXT_SIZE } = this.rows;
    return Buffer.from(memory.buffer, TEXT.value, TEXT_SIZE.value);
  }

  private slotOf(from: number, length: number): number {
    const id = Buffer.from(this.rows.memory.buffer, from, length).toString('latin1');
    return cached(this.slots, id, () => {
      const { collectors, expected } = this;
      if (collectors.length === MOST_SECURITIES || !PLAIN_ID.test(id)) return -1;
      // Room for those that list later too, but not for any number of them.
      const room = collectors.length < 2 * expected.securities ? expected.closes : undefined;
      return collectors.push(this.builder.collector(id, room)) - 1;
    });
  }

  private dayOf(date: number): number {
    return cached(this.days, date, () => {
      const text = String(date).replace(/(..)(..)$/, '-$1-$2');
      return isDay(text) ? dayNumber(text) : this.rows.NO_DAY.value;
    });
  }

  private handOn(
    slot: number,
    count: number,
    days: number,
    rows: number,
    closes: number,
    closeScale: number,
    volumes: number,
    volumeScale: number,
  ): void {
    const { buffer } = this.rows.memory;
    const collector = this.collectors[slot];
    collector.close.append(new BigInt64Array(buffer, closes, count), closeScale);
    collector.volume.append(new BigInt64Array(buffer, volumes, count), volumeScale);
    collector.appendDays(new Int32Array(buffer, days, count), new Int32Array(buffer, rows, count));
  }
}
