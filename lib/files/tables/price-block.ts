import type { PriceCollector } from '../../engine/market/price-columns';

const ROWS = 32_768;
const NONE = -1;

/**
 * Holds a file's rows for a while, and hands them on security by security. Files go by date, and writing each row straight
 * into its security's columns would miss the processor's cache every time. Figures are their digits, as safe integers.
 */
export class PriceBlock {
  private readonly collectors: PriceCollector[] = [];
  /** Of each security: its first and last row in the block. Of each row: the security's next. */
  private readonly first: number[] = [];
  private readonly last: number[] = [];
  private readonly next = new Int32Array(ROWS);
  private readonly days = new Int32Array(ROWS);
  /** A row's close, and then its volume. */
  private readonly digits = new Float64Array(2 * ROWS);
  private readonly decimals = new Uint8Array(2 * ROWS);
  private length = 0;
  /** In the file, whose first row is the header. */
  private firstRow = 2;

  /** For how many more rows. */
  get room(): number {
    return ROWS - this.length;
  }

  get lastRow(): number {
    return this.firstRow + this.length - 1;
  }

  slotFor(collector: PriceCollector): number {
    this.first.push(NONE);
    this.last.push(NONE);
    return this.collectors.push(collector) - 1;
  }

  add(slot: number, day: number, close: number, closeDecimals: number, volume: number, volumeDecimals: number): void {
    const at = this.length++;
    if (this.first[slot] === NONE) this.first[slot] = at;
    else this.next[this.last[slot]] = at;
    this.last[slot] = at;
    this.next[at] = NONE;
    this.days[at] = day;
    this.digits[2 * at] = close;
    this.digits[2 * at + 1] = volume;
    this.decimals[2 * at] = closeDecimals;
    this.decimals[2 * at + 1] = volumeDecimals;
  }

  flush(): void {
    this.collectors.forEach((collector, slot) => this.handOn(collector, this.first[slot]));
    this.first.fill(NONE);
    this.firstRow += this.length;
    this.length = 0;
  }

  private handOn(collector: PriceCollector, first: number): void {
    const { next, days, digits, decimals, firstRow } = this;
    for (let at = first; at !== NONE; at = next[at]) {
      collector.close.pushDigits(digits[2 * at], decimals[2 * at]);
      collector.volume.pushDigits(digits[2 * at + 1], decimals[2 * at + 1]);
      collector.pushDay(days[at], firstRow + at);
    }
  }
}
