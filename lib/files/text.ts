import { isUtf8 } from 'node:buffer';

/** What Windows-1252 has at 0x80 to 0x9F. Some Node 20 releases decode that range as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';

function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, the zero halves of plain letters give it away.
  const zeros = [0, 0];
  const head = bytes.subarray(0, 200);
  head.forEach((byte, i) => (zeros[i % 2] += Number(byte === 0)));
  if (Math.max(...zeros) * 4 < head.length || head.length === 0) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Text from UTF-8, UTF-16 or Windows-1252, with no byte-order mark and with `\n` ending every line. */
export function decodeText(bytes: Buffer): string {
  const order = utf16Order(bytes);
  const text = order
    ? new TextDecoder(order).decode(bytes)
    : isUtf8(bytes)
      ? bytes.toString('utf8')
      : bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80]);
  const unmarked = text.replace(/^\uFEFF+/, '');
  return unmarked.includes('\r') ? unmarked.replace(/\r+\n|\r/g, '\n') : unmarked;
}

export const isGzip = (bytes: Buffer): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;
