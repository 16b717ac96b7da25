import { constants, gunzipSync } from 'node:zlib';
import { isGzip } from '../text';

export const PLAIN_HEADER = /^(?:\xef\xbb\xbf)?date,id,close(,volume)?\r?\n/;
export const LONGEST_HEADER = 30;
/** Enough for gzip's own header, with a long name in it, and for its first codes. */
const PACKED_START = 2048;

/** Whether a file that begins as a plain price table has volumes. None for any other file. */
export function hasPlainVolumes(bytes: Buffer): boolean | undefined {
  let start = bytes;
  try {
    if (isGzip(bytes)) start = gunzipSync(bytes.subarray(0, PACKED_START), { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
  const header = PLAIN_HEADER.exec(start.toString('latin1', 0, LONGEST_HEADER));
  return header ? !!header[1] : undefined;
}
