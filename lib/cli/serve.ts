import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import path from 'node:path';
import { loadDemo } from '../demo/load-demo';
import { startQuoteFeed } from '../demo/quote-feed';
import { packageRoot } from '../files/package-root';
import { SetupError } from '../workbench/base/errors';
import { log } from '../workbench/base/log';
import { ensureWorkspace } from '../workbench/base/workspace';
import { openJobs } from '../workbench/jobs/worker';
import { firstAdminLink } from '../workbench/people/invitations';
import { isLoopback } from '../workbench/people/sign-in';
import { singleSignOn } from '../workbench/people/single-sign-on';
import { Interrupted, interruption, withWorkspace } from './open-workspace';
import { inform, print, UsageError } from './options';
import { startThreads } from './threads';

export interface ServeFlags {
  demo?: boolean;
  /** Serves the sources with Next.js's reloading, in place of the production build. */
  dev?: boolean;
  /** False leaves the jobs to `quorum worker`. */
  worker: boolean;
  host: string;
  port: string;
  url?: string;
}

/** Before the slow steps, so that nobody waits for a demo only to hear this. */
async function checkPort(host: string, port: number): Promise<void> {
  const probe = createServer().listen(port, host);
  try {
    await once(probe, 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new SetupError(
      code === 'EADDRINUSE'
        ? `Port ${port} is in use. Stop what uses it, or set PORT to another.`
        : `Cannot listen on ${host}:${port} (${code}). Check --host and PORT.`,
    );
  }
  await once(probe.close(), 'close');
}

function addressFrom({ host, url }: ServeFlags, port: number): URL {
  const own = ['127.0.0.1', '0.0.0.0', '::'].includes(host) ? 'localhost' : host.includes(':') ? `[${host}]` : host;
  const address = url ?? `http://${own}:${port}`;
  if (URL.canParse(address) && /^https?:/.test(address)) return new URL(address);
  throw new UsageError(`${address} is not an address. Give one such as https://indices.example.com.`);
}

async function startWeb(host: string, port: number, env: NodeJS.ProcessEnv): Promise<ChildProcess> {
  const child = fork(path.join(packageRoot(), 'dist', 'web.js'), [host, String(port)], {
    cwd: packageRoot(),
    stdio: ['ignore', 2, 2, 'ipc'],
    env: { ...process.env, ...env, NEXT_TELEMETRY_DISABLED: '1', QUORUM_ROOT: packageRoot() },
  });
  const [first] = await Promise.race([once(child, 'message'), once(child, 'exit')]);
  if (first !== 'ready') throw new SetupError('The web server did not start. Its own message is above.');
  log.debug({ webPid: child.pid }, 'the web process is ready');
  return child;
}

/** Waits for it, as its last answers need the database. */
async function stopWeb(web: ChildProcess): Promise<void> {
  const exited = once(web, 'exit');
  // It may have just died, which is as good.
  web.send('stop', () => {});
  await exited;
}

export async function serve(flags: ServeFlags): Promise<void> {
  const { host, demo = false } = flags;
  const port = Number(flags.port);
  if (!Number.isInteger(port) || port < 1 || port > 65_535)
    throw new UsageError(`The port must be a number from 1 to 65535, not ${flags.port}.`);
  const address = addressFrom(flags, port);
  // Behind a proxy the server listens on loopback too, so the public address has to be local as well.
  const local = isLoopback(host) && isLoopback(address.hostname);
  process.env.QUORUM_URL = address.origin;
  singleSignOn();
  await checkPort(host, port);

  const signal = interruption();
  const running = withWorkspace({ use: 'serve' }, async (place) => {
    const workspace = await ensureWorkspace({ demo });
    if (demo && !workspace.demo) inform('This workspace is not a demo, so no demo data or accounts are added to it.');
    if (!demo && workspace.demo)
      inform('This workspace is a demo. For one of your own, set QUORUM_HOME to an empty folder.');

    const jobs = await openJobs();
    let web: ChildProcess | undefined;
    let stopThreads: (() => Promise<void>) | undefined;
    let stopQuotes: (() => Promise<void>) | undefined;
    try {
      if (workspace.demo && !workspace.demoLoaded) {
        await loadDemo(workspace, (step) => {
          signal.throwIfAborted();
          inform(`${step}…`);
        });
      }
      signal.throwIfAborted();
      const link = workspace.demo && local ? undefined : await firstAdminLink();
      // Not before the demo is loaded, whose clock is this thread's alone.
      stopThreads = startThreads();
      if (flags.worker) await jobs.work();
      if (workspace.demo) stopQuotes = startQuoteFeed();
      const env: NodeJS.ProcessEnv = {
        // Never inherited, so that no setting can loosen a production server.
        NODE_ENV: flags.dev ? 'development' : 'production',
        NEXTAUTH_URL: address.origin,
        NEXTAUTH_SECRET: workspace.secret,
        QUORUM_LOOPBACK: local ? 'yes' : 'no',
      };
      web = await startWeb(host, port, env);

      print(
        `\nQuorum is ready at ${address.origin}\n${link ? `\nCreate the first admin with this link, which works once:\n${link}\n` : ''}\n`,
      );
      inform(`The workspace is in ${place}. Ctrl-C stops it.`);
      const stopped = once(signal, 'abort');
      while (!signal.aborted) {
        await Promise.race([stopped, once(web, 'exit')]);
        if (signal.aborted) break;
        log.warn({ signal: web.signalCode, status: web.exitCode }, 'the web process has stopped, and is started again');
        web = await startWeb(host, port, env);
      }
    } finally {
      if (web?.connected) await stopWeb(web);
      await stopQuotes?.();
      await jobs.stop().finally(stopThreads);
    }
  });
  await running.catch((error: unknown) => {
    if (!(error instanceof Interrupted)) throw error;
  });
}
