import type { IncomingMessage, ServerResponse } from 'node:http';
import { collectDefaultMetrics, Histogram } from 'prom-client';
import { log } from '../workbench/base/log';

collectDefaultMetrics();

const durations = new Histogram({
  name: 'quorum_request_seconds',
  help: "This process's requests",
  labelNames: ['area', 'status'],
  buckets: [0.01, 0.03, 0.1, 0.3, 1, 3, 10],
});

/** Few, so that a stranger cannot make series without end. */
const areaOf = (path: string): string => /^\/(api|public|_next)\b/.exec(path)?.[1] ?? 'workbench';

const SLOW_MS = 2000;

export function observe(request: IncomingMessage, response: ServerResponse): void {
  const began = performance.now();
  // A query or a one-time link can hold a secret.
  const path = (request.url ?? '').split('?')[0].replace(/\/(join|reset)\/.*/, '/$1/…');
  response.once('close', () => {
    const [ms, status] = [performance.now() - began, response.statusCode];
    durations.observe({ area: areaOf(path), status }, ms / 1000);
    log[status >= 500 ? 'error' : ms > SLOW_MS ? 'info' : 'debug'](
      { method: request.method, path, status, ms: Math.round(ms) },
      'a request',
    );
  });
}
