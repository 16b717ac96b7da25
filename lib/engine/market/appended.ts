type Values = Int32Array | BigInt64Array;

/** How many bytes are in use, of each buffer that was made with room to spare. */
const used = new WeakMap<ArrayBufferLike, number>();
const SPARE = 64;

/**
 * One array after another, and neither is changed. The first to extend an array takes the room behind it, so that a day's
 * close costs no copy of all before it.
 */
export function appended<T extends Values>(first: T, second: T): T {
  const View = first.constructor as new (buffer: ArrayBufferLike, offset: number, length: number) => T;
  const length = first.length + second.length;
  const bytes = length * first.BYTES_PER_ELEMENT;
  const hasRoom =
    first.byteOffset === 0 && used.get(first.buffer) === first.byteLength && bytes <= first.buffer.byteLength;
  const both = new View(hasRoom ? first.buffer : new ArrayBuffer(bytes + SPARE * first.BYTES_PER_ELEMENT), 0, length);
  if (!hasRoom) both.set(first as never);
  both.set(second as never, first.length);
  used.set(both.buffer, bytes);
  return both;
}
