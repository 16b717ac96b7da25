import type { IncomingMessage, ServerResponse } from 'node:http';
import compression from 'compression';

/** Compresses text on its way out, unless a route has done so. */
export const compress = compression({
  filter(request, response) {
    // Next.js drops a route's Content-Encoding, so the route says it under another name.
    const encoding = response.getHeader('x-quorum-encoding');
    if (!encoding) return compression.filter(request, response);
    response.removeHeader('x-quorum-encoding');
    response.setHeader('Content-Encoding', encoding);
    return false;
  },
}) as (request: IncomingMessage, response: ServerResponse, then: () => void) => void;
