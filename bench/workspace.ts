import { setTimeout as sleep } from 'node:timers/promises';
import { Server } from '../e2e/server';
import type { Cast } from '../lib/demo/decide-review';
import type { Day } from '../lib/engine/day';
import { loadRulebookText } from '../lib/files/rulebooks/load-rulebook';
import { db } from '../lib/workbench/base/db';
import { addIndex } from '../lib/workbench/decisions/launch/add-index';
import { newCast } from '../lib/workbench/testing/cast';
import { generatedMarket } from './markets';

/** A served workspace on a generated market, with this process connected to its database too. */
export async function withServer(
  securities: number,
  work: (server: Server, cast: Cast) => Promise<void>,
): Promise<void> {
  const server = new Server();
  try {
    const { status, stderr } = await server.command('import', await generatedMarket(securities));
    if (status !== 0) throw new Error(stderr);
    await server.start();
    await server.connect();
    await work(server, await newCast());
  } finally {
    await server.remove();
  }
}

/** Adds a variation of us-500, and waits until the server has calculated it as far as it can. */
export async function addVariation(
  { analyst }: Cast,
  id: string,
  startDate: Day,
  liveDate: Day,
  rules = '',
): Promise<void> {
  await addIndex({
    actor: analyst,
    family: loadRulebookText(`extends: us-500\nid: ${id}\nname: Index ${id}\n${rules}`),
    startDate,
    liveDate,
  });
  await settled();
}

export async function settled(): Promise<void> {
  while (await db().run.count({ where: { status: { in: ['queued', 'running'] } } })) await sleep(100);
}

/** The hundred securities of a list. */
export const ofList = (list: number): string =>
  `selection: { screens: [{ type: list, list: list-${list} }] }\nweighting: { by: market-cap, caps: [{ limit: 5% }] }`;

export async function fetched(url: string, options: RequestInit = {}): Promise<string> {
  const response = await fetch(url, options);
  const body = await response.text();
  if (!response.ok || /"digest\\?":\\?"\d/.test(body))
    throw new Error(`${url} answered ${response.status}: ${body.slice(0, 200)}`);
  return body;
}
