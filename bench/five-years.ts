// How long it takes to check a workspace that has lived five years day by day, against one that has lived a tenth of that.
import { livedWorkspace } from './lived-workspace';
import { command, milliseconds, report } from './measure';

const ROUNDS = 3;

for (const days of [125, 1250]) {
  const { home, pack } = await livedWorkspace(days);
  for (const args of [['replay', pack], ['verify']]) {
    const [times, peaks] = [[] as number[], [] as number[]];
    for (let round = 0; round < ROUNDS; round++)
      times.push(await milliseconds(() => peaks.push(command(args, { QUORUM_HOME: home }))));
    report(`${args[0]} of ${days} days`, times, `${Math.round(Math.max(...peaks))} MB`);
  }
}
