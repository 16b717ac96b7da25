import type { IncomingMessage, ServerResponse } from 'node:http';
import { findKept } from '../workbench/public/cache';
import { answerKey, isStranger, replyWith, type HeaderOf } from '../workbench/public/reply';

/**
 * Gives a stranger what a route has already given one, and says whether it did. Finding the route takes Next.js many times
 * as long as the answer does. A key or a cookie always goes to the route, and so does any failure, to be put into words.
 */
export async function sendKept(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
  const header: HeaderOf = (name) => request.headers[name]?.toString();
  if (request.method !== 'GET' || !isStranger(header)) return false;
  const reader = { seesPrivate: false };
  const reply = await findKept(answerKey(header, reader, request.url ?? ''))
    .then((answer) => answer && replyWith(answer, header, reader))
    .catch(() => undefined);
  if (!reply) return false;
  response.statusCode = reply.status;
  response.setHeaders(new Map(Object.entries(reply.headers))).end(reply.body);
  return true;
}
