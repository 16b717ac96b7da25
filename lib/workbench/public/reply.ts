import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { cached } from '../../engine/collections';
import type { Reader } from './reader';

/** A route's answer, before it is known who may keep it. */
export interface Answer {
  bytes: Buffer;
  headers: Record<string, string>;
}

export interface Reply {
  status: number;
  headers: Record<string, string>;
  body?: Buffer;
}

/** A request's header, by its name in lower case. */
export type HeaderOf = (name: string) => string | null | undefined;

export const isStranger = (header: HeaderOf): boolean => !header('authorization') && !header('cookie');

/** Strangers' answers are kept apart from all others, and are therefore fit for anyone. */
export const answerKey = (header: HeaderOf, { seesPrivate }: Reader, path: string): string =>
  `${isStranger(header) ? 'anyone' : seesPrivate} ${path}`;

/** A kept answer is compressed once, since that takes longer than all else in a request. */
const compressed = new WeakMap<Buffer, Promise<Buffer>>();
const COMPRESSED_FROM_BYTES = 1024;

/** Any less plain case is left to the web process's own compression. */
const goesAsGzip = (header: HeaderOf, { bytes, headers }: Answer): boolean =>
  bytes.length >= COMPRESSED_FROM_BYTES &&
  /^text\/|json|\+xml/.test(headers['Content-Type']) &&
  /(^|,) *gzip *(,|$)/.test(header('accept-encoding') ?? '');

/** A cache must ask before each use, so it never holds back what is due, and never keeps what is private. */
export async function replyWith(answer: Answer, header: HeaderOf, { seesPrivate }: Reader): Promise<Reply> {
  const { bytes } = answer;
  const headers = {
    ...answer.headers,
    'Cache-Control': seesPrivate ? 'private, no-cache' : 'no-cache',
    Vary: 'Authorization, Cookie, Accept-Encoding',
  };
  const known = header('if-none-match')
    ?.split(',')
    .some((tag) => tag.trim().replace(/^W\//, '') === answer.headers.ETag);
  if (known) return { status: 304, headers };
  if (!goesAsGzip(header, answer)) return { status: 200, headers, body: bytes };
  const body = await cached(compressed, bytes, () => promisify(gzip)(bytes));
  return { status: 200, headers: { ...headers, 'X-Quorum-Encoding': 'gzip' }, body };
}
