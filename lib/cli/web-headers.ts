import { randomBytes } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';

/**
 * Scripts run only with the request's nonce. Charts set style attributes, which cannot load or run anything.
 * In development React rebuilds the server's stack traces with eval, and Next.js's overlay adds styles without a nonce.
 */
const policyWith = (nonce: string, dev: boolean): string =>
  [
    "default-src 'none'",
    `script-src 'nonce-${nonce}' 'strict-dynamic'${dev ? " 'unsafe-eval'" : ''}`,
    `style-src 'self' ${dev ? "'unsafe-inline'" : `'nonce-${nonce}'`}`,
    "style-src-attr 'unsafe-inline'",
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
  ].join('; ');

const HEADERS = {
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Referrer-Policy': 'same-origin',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Permissions-Policy': 'camera=(), microphone=(), geolocation=()',
};

/** Each trusted proxy adds the address that it was reached from. Anything further left is the client's own claim. */
function clientOf({ headers, socket }: IncomingMessage): string | undefined {
  const proxies = Number(process.env.QUORUM_PROXIES ?? 0);
  return (
    (proxies > 0 &&
      String(headers['x-forwarded-for'] ?? '')
        .split(',')
        .at(-proxies)
        ?.trim()) ||
    socket.remoteAddress
  );
}

/** QUORUM_URL says how people reach the server, whatever a proxy has made of their request. */
function undoProxy({ headers }: IncomingMessage): void {
  // Next.js takes a form only from the host that it is told it has.
  if (headers.origin && headers.origin === process.env.QUORUM_URL)
    headers['x-forwarded-host'] = new URL(headers.origin).host;
  // It would fetch the page that follows a form from its own plain port over TLS.
  delete headers['x-forwarded-proto'];
}

export function setHeaders(request: IncomingMessage, response: ServerResponse, { dev }: { dev: boolean }): void {
  undoProxy(request);
  const policy = policyWith(randomBytes(16).toString('base64'), dev);
  // Next.js takes the nonce from the request. A layout is not told its address, and the sign-in page needs it to lead back.
  Object.assign(request.headers, {
    'content-security-policy': policy,
    'x-quorum-path': request.url,
    'x-quorum-client': clientOf(request),
  });
  response.setHeaders(new Map(Object.entries({ ...HEADERS, 'Content-Security-Policy': policy })));
  if (process.env.QUORUM_URL?.startsWith('https:')) response.setHeader('Strict-Transport-Security', 'max-age=31536000');
}
