import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { folderWith, QUORUM } from '../lib/testing/command';
import { hasShared, shared } from '../lib/testing/shared';
import { milliseconds, report } from './measure';

const ROUNDS = 5;
const PYTHON = '/usr/bin/python3';
const data = shared('data/us-large-caps');

const quorum = (args: string[], env = {}): unknown =>
  execFileSync(process.execPath, [QUORUM, ...args], {
    stdio: 'ignore',
    env: { ...process.env, DATABASE_URL: '', ...env },
  });

const works: Record<string, () => unknown> = {
  'calc us-500': () => quorum(['calc', 'examples/us-500.yaml', '--data', data]),
  'calc us-premia to 2017-12-29': () =>
    quorum(['calc', 'examples/us-premia.yaml', '--data', data, '--to', '2017-12-29']),
};
if (spawnSync(PYTHON, ['-c', 'import pandas']).status === 0) {
  works['pandas baseline'] = () =>
    execFileSync(PYTHON, [shared('bench/pandas-baseline.py'), data], { stdio: 'ignore' });
}

if (hasShared) {
  // In turns, so that a busy moment on the machine falls on all of them alike.
  const times = Object.keys(works).map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [i, work] of Object.values(works).entries()) times[i].push(await milliseconds(work));
  Object.keys(works).forEach((name, i) => report(name, times[i]));

  const home = folderWith({});
  report('import into a new workspace', [await milliseconds(() => quorum(['import', data], { QUORUM_HOME: home }))]);
  rmSync(home, { recursive: true });
} else console.log('The commands were not timed: there is no ../shared.');
