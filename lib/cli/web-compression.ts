import type { IncomingMessage, ServerResponse } from 'node:http';
import compression from 'compression';

const middleware = compression({
  filter(request, response) {
    // Next.js drops a route's Content-Encoding, so the route says it under another name.
    const encoding = response.getHeader('x-quorum-encoding');
    if (!encoding) return compression.filter(request, response);
    response.removeHeader('x-quorum-encoding');
    response.setHeader('Content-Encoding', encoding);
    return false;
  },
}) as (request: IncomingMessage, response: ServerResponse, then: () => void) => void;

/**
 * A page is written and flushed in dozens of pieces. The compressor takes one in each turn of the event loop, and those are
 * long while other pages are drawn. So it is given all that a turn has written as one piece.
 */
function gatherWrites(response: ServerResponse & { flush?: () => void }): void {
  const [write, end, flush] = [response.write, response.end, response.flush].map(
    (method) => method?.bind(response) as (...args: unknown[]) => boolean,
  );
  const pieces: Uint8Array[] = [];
  let hasRoom = true;
  const handOn = (): void => {
    if (pieces.length === 0) return;
    hasRoom = write(Buffer.concat(pieces.splice(0)));
    flush();
  };
  response.on('drain', () => (hasRoom = true));
  Object.assign(response, {
    flush() {},
    write(piece: string | Uint8Array, encoding?: BufferEncoding) {
      if (!response.hasHeader('content-encoding')) return write(piece, encoding);
      if (pieces.length === 0) setImmediate(handOn);
      pieces.push(typeof piece === 'string' ? Buffer.from(piece, encoding) : piece);
      return hasRoom;
    },
    end(...args: unknown[]) {
      handOn();
      return end(...args);
    },
  });
}

/** Compresses text on its way out, unless a route has done so. */
export function compress(request: IncomingMessage, response: ServerResponse, then: () => void): void {
  middleware(request, response, () => {
    gatherWrites(response);
    then();
  });
}
