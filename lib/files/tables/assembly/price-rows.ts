// AssemblyScript, built into dist/price-rows.wasm. It turns the rows of a plain price table into 64-bit integers.
// Files go by date and columns by security, so each security's rows wait on a small shelf and are handed on together:
// writing each row straight into its column would miss the processor's cache every time.

/** A security's number, counted from 0 in order of appearance, or −1 if the id is not plain. */
declare function slotOf(id: usize, length: usize): i32;
/** The day number of a date such as 20191231, or `NO_DAY`. */
declare function dayOf(date: i32): i32;
/** An empty volume counts as 0, but does not say so. */
declare function noVolumeIn(row: i32): void;
declare function handOn(
  slot: i32,
  count: i32,
  days: usize,
  rows: usize,
  closes: usize,
  closeScale: i32,
  volumes: usize,
  volumeScale: i32,
): void;

export const NO_DAY: i32 = 1_000_000;
export const TEXT_SIZE: i32 = 1 << 18;
/** Where the text to scan is put. Words are read a little past its end. */
export const TEXT: usize = memory.data(TEXT_SIZE + 64);
/** The number of the last row taken. The header is the first. */
export let row: i32 = 1;

const NEWLINE: u32 = 0x0a;
const RETURN: u32 = 0x0d;
const COMMA: u32 = 0x2c;
const DASH: u32 = 0x2d;
const POINT: u32 = 0x2e;
const DIGIT_0: u32 = 0x30;
const DATE_LENGTH: usize = 10;
/** A whole number of this many digits fits in 64 bits. */
const MOST_DIGITS: i32 = 18;
const POWERS: usize = memory.data(8 * (MOST_DIGITS + 1), 8);
for (let i = 0, power: i64 = 1; i <= MOST_DIGITS; i++, power *= 10) store<i64>(POWERS + 8 * i, power);

// A shelf: its fields, the security's id with its comma, and then its rows, column by column.
/** The shelf of who came after it last time, and so is likely to again. */
const NEXT: usize = 0;
const ID_LENGTH: usize = 4;
const COUNT: usize = 8;
const CLOSE_SCALE: usize = 12;
const VOLUME_SCALE: usize = 16;
const ID: usize = 24;
const DAYS: usize = 64;
const SHELF_ROWS: usize = 128;
const ROWS: usize = DAYS + 4 * SHELF_ROWS;
const CLOSES: usize = ROWS + 4 * SHELF_ROWS;
const VOLUMES: usize = CLOSES + 8 * SHELF_ROWS;
const SHELF: usize = VOLUMES + 8 * SHELF_ROWS;

const firstShelf: usize = (__heap_base + 63) & ~63;
let pastShelves: usize = firstShelf;
let lastShelf: usize = 0;

/** Of the number that was scanned last: its digits as a whole number, how many they are, and how many are decimals. */
let whole: i64 = 0;
let digits: i32 = 0;
let decimals: i32 = 0;

/** Takes the text up to the end of a line, and says whether all was plain. */
export function scan(end: usize, hasVolume: bool): bool {
  // The date before, with its comma, as two overlapping words: most rows repeat it.
  let head: u64 = 0;
  let tail: u32 = 0;
  let day = NO_DAY;
  for (let at = TEXT; at < TEXT + end; at++) {
    if (load<u64>(at) !== head || load<u32>(at, 7) !== tail) {
      head = load<u64>(at);
      tail = load<u32>(at, 7);
      day = dayAt(at);
    }
    if (day === NO_DAY) return false;
    at += DATE_LENGTH + 1;
    const shelf = shelfAt(at);
    if (!shelf) return false;

    at = scanNumber(at + load<usize>(shelf, ID_LENGTH));
    if (!at || whole === 0) return false;
    const close = scaled(shelf, CLOSE_SCALE);
    let volume: i64 = 0;
    if (hasVolume) {
      if (load<u8>(at) !== COMMA || !(at = scanNumber(at + 1))) return false;
      if (digits === 0) noVolumeIn(row + 1);
      volume = scaled(shelf, VOLUME_SCALE);
    }
    if (load<u8>(at) === RETURN) at++;
    if (load<u8>(at) !== NEWLINE) return false;

    const count = load<usize>(shelf, COUNT);
    store<i32>(shelf + 4 * count, day, DAYS);
    store<i32>(shelf + 4 * count, ++row, ROWS);
    store<i64>(shelf + 8 * count, close, CLOSES);
    store<i64>(shelf + 8 * count, volume, VOLUMES);
    store<usize>(shelf, count + 1, COUNT);
    if (count + 1 === SHELF_ROWS) empty(shelf);
  }
  return true;
}

/** Hands on all that is still on the shelves. */
export function flush(): void {
  for (let shelf = firstShelf; shelf < pastShelves; shelf += SHELF) empty(shelf);
}

function empty(shelf: usize): void {
  const count = load<i32>(shelf, COUNT);
  if (count === 0) return;
  handOn(
    i32((shelf - firstShelf) / SHELF),
    count,
    shelf + DAYS,
    shelf + ROWS,
    shelf + CLOSES,
    load<i32>(shelf, CLOSE_SCALE),
    shelf + VOLUMES,
    load<i32>(shelf, VOLUME_SCALE),
  );
  store<i32>(shelf, 0, COUNT);
}

function dayAt(from: usize): i32 {
  if (load<u8>(from, 4) !== DASH || load<u8>(from, 7) !== DASH || load<u8>(from, DATE_LENGTH) !== COMMA) return NO_DAY;
  let date = 0;
  for (let i: usize = 0; i < DATE_LENGTH; i++) {
    if (i === 4 || i === 7) continue;
    const digit = u32(load<u8>(from + i)) - DIGIT_0;
    if (digit > 9) return NO_DAY;
    date = date * 10 + digit;
  }
  return dayOf(date);
}

/** The shelf of the security whose id stands here, or 0. */
function shelfAt(from: usize): usize {
  const guess: usize = lastShelf ? load<usize>(lastShelf, NEXT) : 0;
  return (lastShelf = guess && isIdOf(guess, from) ? guess : lookUp(from));
}

function isIdOf(shelf: usize, from: usize): bool {
  const length: usize = load<usize>(shelf, ID_LENGTH);
  let i: usize = 0;
  for (; i + 8 < length; i += 8) if (load<u64>(from + i) !== load<u64>(shelf + i, ID)) return false;
  // The shift drops the bytes that lie past the comma.
  return (load<u64>(from + i) ^ load<u64>(shelf + i, ID)) << u64(8 * (i + 8 - length)) === 0;
}

function lookUp(from: usize): usize {
  let length: usize = 0;
  for (; load<u8>(from + length) !== COMMA; length++) if (load<u8>(from + length) === NEWLINE) return 0;
  const slot = slotOf(from, length++);
  if (slot < 0) return 0;
  const shelf = firstShelf + SHELF * slot;
  const fits = ID + length <= DAYS;
  if (shelf === pastShelves) {
    pastShelves += SHELF;
    if (pastShelves > usize(memory.size()) << 16) memory.grow(memory.size());
    store<usize>(shelf, length, ID_LENGTH);
    if (fits) memory.copy(shelf + ID, from, length);
  }
  if (lastShelf && fits) store<usize>(lastShelf, shelf, NEXT);
  return shelf;
}

/** Returns where the number ends, or 0. An empty cell is 0. */
function scanNumber(from: usize): usize {
  let at = from;
  let value: i64 = 0;
  let digit: u32;
  for (; (digit = u32(load<u8>(at)) - DIGIT_0) <= 9; at++) value = value * 10 + digit;
  const point = at;
  decimals = 0;
  if (load<u8>(at) === POINT) {
    for (at++; (digit = u32(load<u8>(at)) - DIGIT_0) <= 9; at++) value = value * 10 + digit;
    decimals = i32(at - point - 1);
    if (point === from || decimals === 0) return 0;
  }
  whole = value;
  digits = i32(point - from) + decimals;
  return digits > MOST_DIGITS ? 0 : at;
}

/** The last number at the scale of a shelf's column. Where that cannot hold it, the shelf is emptied and takes the number's. */
function scaled(shelf: usize, scale: usize): i64 {
  const spare = load<i32>(shelf + scale) - decimals;
  if (spare >= 0 && digits + spare <= MOST_DIGITS) return whole * load<i64>(POWERS + 8 * spare);
  empty(shelf);
  store<i32>(shelf + scale, decimals);
  return whole;
}
