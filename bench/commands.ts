import { rmSync } from 'node:fs';
import { folderWith } from '../lib/testing/command';
import { hasShared, shared } from '../lib/testing/shared';
import { generatedMarket } from './markets';
import { command, launch, median, milliseconds, report } from './measure';

const ROUNDS = 11;
const PYTHON = '/usr/bin/python3';

if (!hasShared) throw new Error('The commands are timed on ../shared, which is not there.');
const [data, tenfold] = [shared('data/us-large-caps'), await generatedMarket(5000)];

const homes: string[] = [];
const works: Record<string, () => number> = {
  'pandas baseline': () => launch(PYTHON, [shared('bench/pandas-baseline.py'), data]),
  'calc us-500': () => command(['calc', 'examples/us-500.yaml', '--data', data]),
  'calc us-premia to 2017-12-29': () =>
    command(['calc', 'examples/us-premia.yaml', '--data', data, '--to', '2017-12-29']),
  'calc us-500 on the tenfold market': () => command(['calc', 'examples/us-500.yaml', '--data', tenfold]),
  'import into a new workspace': () =>
    command(['import', data], { QUORUM_HOME: homes[homes.push(folderWith({})) - 1] }),
};

// In turns, so that a busy moment on the machine falls on all of them alike.
const runs = Object.keys(works).map(() => ({ times: [] as number[], peak: 0 }));
for (let round = 0; round < ROUNDS; round++)
  for (const [i, work] of Object.values(works).entries())
    runs[i].times.push(await milliseconds(() => (runs[i].peak = Math.max(runs[i].peak, work()))));
for (const home of homes) rmSync(home, { recursive: true });

const [baseline, calc] = runs.map(({ times }) => median(times));
for (const [i, name] of Object.keys(works).entries()) {
  const { times, peak } = runs[i];
  report(
    name,
    times,
    i > 0
      ? `${(median(times) / baseline).toFixed(2)} of the baseline, ${(median(times) / calc).toFixed(2)} of calc us-500, ${Math.round(peak)} MB`
      : '',
  );
}
