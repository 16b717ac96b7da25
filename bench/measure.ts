import { spawnSync } from 'node:child_process';
import { QUORUM } from '../lib/testing/command';

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function milliseconds(work: () => unknown): Promise<number> {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

export const report = (what: string, times: number[], more = ''): void =>
  console.log(`${what}: ${Math.round(median(times))} ms (median of ${times.length})${more && `, ${more}`}`);

export const percentile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

/** Makes a Node process say how much memory it took. */
const PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

/** Gives the peak in MB, where the program tells it. */
export function launch(program: string, args: string[], env = {}): number {
  const { status, stderr } = spawnSync(program, args, {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
    env: { ...process.env, DATABASE_URL: '', ...env },
  });
  if (status !== 0) throw new Error(stderr);
  return Number(/peak (\d+)/.exec(stderr)?.[1] ?? 0) / 1024;
}

export const command = (args: string[], env = {}): number =>
  launch(process.execPath, ['--import', PEAK, QUORUM, ...args], env);
