import { readFileSync } from 'node:fs';

/** What tells a running process from a later one with its number: on Linux, when it started. None if it has gone. */
export function runningProcess(pid: number): { name?: string; started?: string } | undefined {
  try {
    if (!(pid > 0)) return undefined;
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined;
  }
  try {
    const [, name, rest] = /\((.*)\) (.*)/s.exec(readFileSync(`/proc/${pid}/stat`, 'utf8')) ?? [];
    const fields = rest.split(' ');
    return fields[0] === 'Z' ? undefined : { name, started: fields[19] };
  } catch {
    return {};
  }
}
