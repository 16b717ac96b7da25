import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { cached } from '@/lib/engine/collections';
import { isPdf } from '@/lib/files/document-text';
import type { SourceFile } from '@/lib/files/tables/read-table';
import type { Person } from '@/lib/workbench/base/access';
import { forbidden, invalid, isExpected, unknownCaller, type ErrorKind } from '@/lib/workbench/base/errors';
import { sha256 } from '@/lib/workbench/base/hash';
import { ALLOWANCE_SECONDS } from '@/lib/workbench/views/public/allowance';
import { cachedUntilChange } from '@/lib/workbench/views/public/cache';
import type { Reader } from '@/lib/workbench/views/public/reader';
import { currentPerson, currentReader } from './auth';
import { kindOf } from './guarded';

export const STATUS: Record<ErrorKind, number> = {
  'unknown-caller': 401,
  forbidden: 403,
  'not-found': 404,
  invalid: 400,
  conflict: 409,
  'too-large': 413,
  'too-many': 429,
};

export const PRIVATE = { 'Cache-Control': 'private, no-store' };

export const refusalHeaders = (status: number): Record<string, string> => ({
  ...PRIVATE,
  ...(status === STATUS['too-many'] && { 'Retry-After': String(ALLOWANCE_SECONDS) }),
});

/** A route's answer, before it is known who may keep it. */
export interface Answer {
  bytes: Buffer;
  headers: Record<string, string>;
}

const TYPES = new Map([
  ['csv', 'text/csv; charset=utf-8'],
  ['xlsx', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
  ['zip', 'application/zip'],
]);

/** Its tag is weak, since it stands for the plain answer and the compressed ones alike. */
export const answerOf = (content: string | Buffer, type: string, headers: Answer['headers'] = {}): Answer => ({
  bytes: typeof content === 'string' ? Buffer.from(content) : content,
  headers: { 'Content-Type': type, ETag: `W/"${sha256(content).slice(0, 32)}"`, ...headers },
});

/** Always as a download, so that a user's file is never run as a page. */
export function download({ name, bytes }: SourceFile): Answer {
  const encoded = encodeURIComponent(name.toWellFormed()).replace(
    /['()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16)}`,
  );
  const type =
    TYPES.get(name.slice(name.lastIndexOf('.') + 1)) ?? (isPdf(bytes) ? 'application/pdf' : 'application/octet-stream');
  return answerOf(bytes, type, { 'Content-Disposition': `attachment; filename*=UTF-8''${encoded}` });
}

/** A cached answer is compressed once, since that takes as long as all else in a request. */
const compressed = new WeakMap<Buffer, Promise<Buffer>>();
const COMPRESSED_FROM_BYTES = 1024;

/** Any less plain case is left to the web process. */
const goesAsGzip = (request: Request, { bytes, headers }: Answer): boolean =>
  bytes.length >= COMPRESSED_FROM_BYTES &&
  /^text\/|json|\+xml/.test(headers['Content-Type']) &&
  /(^|,) *gzip *(,|$)/.test(request.headers.get('accept-encoding') ?? '');

/** A cache must ask before each use, so it never holds back what is due, and never keeps what is private. */
export async function send(request: Request, answer: Answer, { seesPrivate }: Reader): Promise<Response> {
  const { bytes, headers } = answer;
  const all = {
    ...headers,
    'Cache-Control': seesPrivate ? 'private, no-cache' : 'no-cache',
    Vary: 'Authorization, Cookie, Accept-Encoding',
  };
  const known = request.headers
    .get('if-none-match')
    ?.split(',')
    .some((tag) => `W/${tag.trim().replace(/^W\//, '')}` === headers.ETag);
  if (known) return new Response(null, { status: 304, headers: all });
  if (!goesAsGzip(request, answer)) return new Response(bytes as Uint8Array<ArrayBuffer>, { headers: all });
  const body = await cached(compressed, bytes, () => promisify(gzip)(bytes));
  return new Response(body as Uint8Array<ArrayBuffer>, { headers: { ...all, 'X-Quorum-Encoding': 'gzip' } });
}

/** Gives a refusal's message as plain text. */
export async function orRefusal(answer: () => Promise<Response>): Promise<Response> {
  try {
    return await answer();
  } catch (error) {
    if (!isExpected(error)) throw error;
    const status = STATUS[kindOf(error) ?? 'conflict'];
    return new Response(error.message, {
      status,
      headers: { ...refusalHeaders(status), 'Content-Type': 'text/plain; charset=utf-8' },
    });
  }
}

const asSignedIn = (answer: (actor: Person) => Promise<Response>): Promise<Response> =>
  orRefusal(async () => {
    const actor = await currentPerson();
    if (!actor) throw unknownCaller('Sign in first.');
    return answer(actor);
  });

export const respondWithJson = (view: (actor: Person) => Promise<unknown>): Promise<Response> =>
  asSignedIn(async (actor) => Response.json(await view(actor), { headers: PRIVATE }));

/** A page of another site can post here with the person's cookie, but cannot set this header. */
export const respondToPost = (request: Request, work: (actor: Person) => Promise<unknown>): Promise<Response> =>
  respondWithJson((actor) => {
    if (request.headers.get('x-requested-with') !== 'quorum') throw forbidden('Send this from its page.');
    return work(actor);
  });

export const respondWithFile = (make: (actor: Person) => Promise<SourceFile>): Promise<Response> =>
  asSignedIn(async (actor) => {
    const { bytes, headers } = download(await make(actor));
    return new Response(bytes as Uint8Array<ArrayBuffer>, { headers: { ...headers, ...PRIVATE } });
  });

/** What is made for one reader is cached for others who may read the same. `asked` is all of the query that `make` goes by. */
export function cachedAnswer(
  request: Request,
  reader: Reader,
  asked: unknown,
  make: () => Promise<Answer>,
): Promise<Answer> {
  const key = JSON.stringify([reader.seesPrivate, request.url.split('?', 1)[0], asked]);
  return cachedUntilChange(key, make, (!reader.seesPrivate && request.headers.get('x-quorum-client')) || undefined);
}

/** Answers a route of the public site. `make` gets only what `read` takes from the query, so nothing else makes a new answer. */
export const respondInPublic = <Asked>(
  request: Request,
  read: (query: Record<string, string | undefined>) => Asked,
  make: (reader: Reader, asked: Asked) => Promise<Answer>,
): Promise<Response> =>
  orRefusal(async () => {
    if (request.url.includes('%00')) throw invalid('The address holds a character that is not text.');
    const reader = await currentReader();
    const asked = read(Object.fromEntries(new URL(request.url).searchParams));
    return send(request, await cachedAnswer(request, reader, asked, () => make(reader, asked)), reader);
  });

export const noQuery = (): undefined => undefined;
