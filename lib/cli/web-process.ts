// The web server, in a process of its own so that a back-test never holds up a page. `quorum serve` starts it.
import { createServer } from 'node:http';
import next from 'next';
import { packageRoot } from '../files/package-root';
import { observe } from './observe-requests';
import { startThreads } from './threads';
import { compress } from './web-compression';
import { setHeaders } from './web-headers';

const LAST_ANSWERS_MS = 5000;

const [hostname, port] = [process.argv[2], Number(process.argv[3])];
const dev = process.env.NODE_ENV === 'development';

// The parent decides when to stop; if it dies, so does this.
process.on('SIGINT', () => {});
process.on('disconnect', () => process.exit(0));

startThreads();
const app = next({ dev, dir: packageRoot(), hostname, port });
await app.prepare();
const handle = app.getRequestHandler();
// Longer than a proxy keeps a connection, and long enough for a large upload.
const server = createServer({ keepAliveTimeout: 75_000, requestTimeout: 900_000 }, (request, response) => {
  observe(request, response);
  setHeaders(request, response, { dev });
  compress(request, response, () => void handle(request, response));
}).listen(port, hostname, () => process.send?.('ready'));

// Told to stop, it first answers what it has begun.
process.once('message', () => {
  server.close(() => process.exit(0));
  setInterval(() => server.closeIdleConnections(), 50);
  setTimeout(() => process.exit(0), LAST_ANSWERS_MS);
});
