import { STATUS_CODES } from 'node:http';
import * as z from 'zod';
import { currentReader, keyOf } from '@/app/_lib/auth';
import { bodyOf } from '@/app/_lib/body';
import { kindOf } from '@/app/_lib/guarded';
import { answerOf, cachedAnswer, download, refusalHeaders, send, STATUS, type Answer } from '@/app/_lib/respond';
import { ANNOUNCEMENT_ENDPOINTS } from '@/app/api/v1/_api/announcements';
import { API_ROOT, endpoint, type Endpoint } from '@/app/api/v1/_api/endpoint';
import { INDEX_ENDPOINTS } from '@/app/api/v1/_api/indices';
import { MARKET_ENDPOINTS } from '@/app/api/v1/_api/market';
import { openApi } from '@/app/api/v1/_api/openapi';
import { describeProblems, isInputError, type Question } from '@/lib/files/input-error';
import { invalid, isExpected } from '@/lib/workbench/base/errors';
import { log } from '@/lib/workbench/base/log';
import { authorizeKey } from '@/lib/workbench/people/api-keys';

const ENDPOINTS: Endpoint[] = [
  ...INDEX_ENDPOINTS,
  ...ANNOUNCEMENT_ENDPOINTS,
  ...MARKET_ENDPOINTS,
  endpoint({
    method: 'GET',
    path: '/openapi.json',
    name: 'describe',
    summary: 'This description',
    input: z.strictObject({}),
    output: z.record(z.string(), z.unknown()),
    answer: async () => ({ json: openApi(ENDPOINTS) }),
  }),
];

const PARAMETERS: Record<Question, string> = {
  table: 'Say which with the parameter table, and name any column that is called otherwise as in columns=close:Mid',
  columns: 'Say which column holds each, as in columns=date:When,close:Mid',
  series: 'Give its name with the parameter series. For closes give security, and for an exchange rate pair',
  pair: 'Say which with the parameter pair, such as pair=EUR',
  holdings: 'Name a composition with the parameter index, or a list with list',
  date: 'Give it with the parameter date',
  timeZone: 'Say where the market is with the parameter timeZone, or give UTC for the date as it is written',
  unknown: 'To pass over all that are not on record, add skipUnknown=true',
  closes: 'If the closes are as traded after all, send them with closes=traded',
  security: 'Say which with the parameter security, or for the level of an index with series',
  dateOrder: 'Say which with dateOrder=dmy or dateOrder=mdy',
  decimalMark: 'Say which with decimalMark=. or decimalMark=,',
};

const problem = (status: number, detail: string, headers: Record<string, string> = {}): Response =>
  Response.json(
    { type: 'about:blank', title: STATUS_CODES[status], status, detail },
    {
      status,
      headers: {
        ...refusalHeaders(status),
        ...headers,
        'Content-Type': 'application/problem+json',
        ...(status === 401 && { 'WWW-Authenticate': 'Bearer' }),
      },
    },
  );

function parsed<T>(schema: z.ZodType<T>, given: unknown, whole: string): T {
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  throw invalid(
    error.issues
      .slice(0, 5)
      .map(({ path, message }) => `${path.join('.') || whole}: ${message}.`)
      .join(' '),
  );
}

/** The parameters in a path, if it is the endpoint's. */
function match({ path }: Endpoint, segments: readonly string[]): Record<string, string> | undefined {
  const parts = path.split('/').slice(1);
  if (parts.length !== segments.length || parts.some((part, i) => part[0] !== '{' && part !== segments[i]))
    return undefined;
  return Object.fromEntries(parts.flatMap((part, i) => (part[0] === '{' ? [[part.slice(1, -1), segments[i]]] : [])));
}

async function bodyFor({ body }: Endpoint, request: Request): Promise<unknown> {
  if (!body) return undefined;
  const bytes = await bodyOf(request, body.megabytes);
  try {
    return parsed(body.schema, body.raw ? bytes : JSON.parse(bytes.toString()), 'The body');
  } catch (error) {
    throw error instanceof SyntaxError ? invalid('The body is not JSON.') : error;
  }
}

async function call(target: Endpoint, request: Request, inPath: Record<string, string>): Promise<Response> {
  const key = await keyOf(request);
  // Before the body is read, so that a stranger cannot make the server hold one.
  if (target.scope) authorizeKey(key, target.scope);
  const reader = key ? { seesPrivate: key.scopes.includes('indices:read') } : await currentReader();
  if (request.url.includes('%00')) throw invalid('The address holds a character that is not text.');
  const url = new URL(request.url);
  const query = Object.fromEntries([...url.searchParams].filter(([, value]) => value));
  const make = async (): Promise<Answer> => {
    const input = parsed(target.input, { ...query, ...inPath }, 'The query');
    const result = await target.answer({ input, body: await bodyFor(target, request), reader, key, url });
    return 'file' in result
      ? download(result.file)
      : answerOf(JSON.stringify(target.output?.parse(result.json)), 'application/json');
  };
  return target.method === 'GET'
    ? send(request, await cachedAnswer(request, reader, Object.entries(query).sort(), make), reader)
    : send(request, await make(), { seesPrivate: true });
}

export async function serveApi(
  request: Request,
  { params }: { params: Promise<{ path?: string[] }> },
): Promise<Response> {
  const { path = [] } = await params;
  const candidates = ENDPOINTS.filter((each) => match(each, path));
  const target = candidates.find(({ method }) => method === request.method.replace('HEAD', 'GET'));
  const allowed = candidates.map(({ method }) => method).join(', ');
  if (!target)
    return allowed
      ? problem(405, `Use ${allowed}.`, { Allow: allowed })
      : problem(404, `There is no such route. ${API_ROOT}/openapi.json lists them.`);
  try {
    return await call(target, request, match(target, path) ?? {});
  } catch (error) {
    if (isInputError(error)) return problem(400, describeProblems(error, PARAMETERS));
    if (isExpected(error)) return problem(STATUS[kindOf(error) ?? 'conflict'], error.message);
    log.error({ err: error, operation: target.name }, 'an API call failed');
    return problem(500, 'Something went wrong on the server. Try again in a moment.');
  }
}
