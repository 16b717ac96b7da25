import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { inventMarket } from '../lib/demo/invent-market';
import { folderWith, quorum, QUORUM } from '../lib/testing/command';
import { freePort, startEmbeddedPostgres } from '../lib/workbench/base/database/embedded-postgres';
import { disconnect } from '../lib/workbench/base/db';

/** The real `quorum serve`, with a workspace of its own. */
export class Server {
  home = folderWith({});
  output = '';
  /** Their browsers go with it, or their pages would go on asking while other tests run. */
  visitors = [];
  /** Further settings, or others. */
  env = {};

  /** Another command than `serve`, or another copy of Quorum. */
  words = [QUORUM, 'serve'];

  async start(...flags) {
    this.port ??= await freePort();
    this.url = `http://localhost:${this.port}`;
    this.output = '';
    const env = {
      ...process.env,
      QUORUM_HOME: this.home,
      PORT: String(this.port),
      DATABASE_URL: '',
      SMTP_URL: '',
      ...this.env,
    };
    this.process = spawn(process.execPath, [...this.words, ...flags], { env, cwd: this.home });
    await new Promise((resolve, reject) => {
      for (const stream of [this.process.stdout, this.process.stderr]) {
        stream.on('data', (text) => (this.output += text).match(/Quorum (worker )?is ready/) && resolve());
      }
      this.process.on('exit', () => reject(new Error(`The server did not start:\n${this.output}`)));
    });
  }

  /** Points this process at the server's database, so that a test can set its scene through the use cases. */
  async connect() {
    await disconnect();
    process.env.DATABASE_URL = (await startEmbeddedPostgres(this.home)).url;
  }

  /** As Ctrl-C does. Gives the exit status. */
  async stop() {
    if (this.process?.exitCode !== null || this.process.signalCode) return undefined;
    this.process.kill('SIGINT');
    return (await once(this.process, 'exit'))[0];
  }

  async remove() {
    await Promise.all(this.visitors.map((page) => page.context().close()));
    await disconnect();
    await this.stop();
    rmSync(this.home, { recursive: true, force: true });
  }

  command(...args) {
    return quorum(args, { QUORUM_HOME: this.home });
  }
}

export const inventedFolder = (period) =>
  folderWith(Object.fromEntries(Object.values(inventMarket(period)).map(({ name, bytes }) => [name, bytes])));
