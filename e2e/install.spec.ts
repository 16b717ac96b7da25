import { execFile } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from '@playwright/test';
import { packageRoot } from '../lib/files/package-root';
import { folderWith } from '../lib/testing/command';
import { pricesUpTo } from '../lib/workbench/testing/cast';
import { Server } from './server';
import { button, card, visitor } from './steps';

const run = (cwd, command, ...args) =>
  promisify(execFile)(command, args, { cwd, maxBuffer: 2 ** 26 }).then(({ stdout }) => stdout);

const PROGRAM = `
import { calculate, fixed, Market, parseRulebook, priceColumns, type Rulebook } from 'quorum';

const rulebook: Rulebook = parseRulebook({
  kind: 'committee-list', id: 'one', name: 'One', currency: 'USD', calendar: 'XNYS', variants: ['PR'], formula: 'divisor',
  start: { date: '2021-03-01', level: 100 }, decimals: { level: 2 }, compositions: 'one',
});
const market = new Market({
  securities: [{ id: 'A', name: 'Alpha', currency: 'USD', exchange: 'XNYS', country: 'US' }],
  compositions: [{ date: '2021-03-01', index: 'one', id: 'A', weight: '1' }],
  prices: priceColumns([{ date: '2021-03-01', id: 'A', close: '40' }, { date: '2021-03-02', id: 'A', close: '41' }]),
});
for (const { result } of calculate({ rulebook, dependencies: [] }, market)) console.log(result.day, fixed(result.level, 2));

// @ts-expect-error A level is a decimal, so the types are really there.
export const wrong = (): number => [...calculate({ rulebook, dependencies: [] }, market)][0].result.level;
`;

const SOURCES = {
  async 'the file that npm pack makes'(folder) {
    // The build is current, and other suites are being served from it.
    const copy = path.join(folder, 'copy');
    cpSync(packageRoot(), copy, {
      recursive: true,
      filter: (file) =>
        !/^(node_modules|\.git|\.quorum|test-results|\.next\/(cache|dev))$/.test(path.relative(packageRoot(), file)),
    });
    await run(copy, 'npm', 'pkg', 'delete', 'scripts.prepare');
    return path.join(folder, (await run(copy, 'npm', 'pack', '--silent', '--pack-destination', folder)).trim());
  },
  'a git URL': async () => `git+file://${packageRoot()}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`installed from ${name}, calc, the demo and the library work`, async ({ browser }) => {
    test.skip(
      !process.env.QUORUM_LONG,
      'It takes minutes, and installs whatever is newest in the registry: npm run test:long does it.',
    );
    test.setTimeout(1_200_000);
    const project = folderWith({ 'package.json': '{ "type": "module" }', 'levels.ts': PROGRAM });
    const server = new Server();
    try {
      await run(project, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', await source(server.home));
      rmSync(path.join(server.home, 'copy'), { recursive: true, force: true });
      const command = path.join(project, 'node_modules/.bin/quorum');
      const market = folderWith({
        'securities.csv':
          'id,name,currency,exchange,country\nA,Alpha,USD,XNYS,US\nB,Beta,USD,XNYS,US\nC,Gamma,USD,XNYS,US',
        'shares.csv': 'date,id,shares\n2021-01-01,A,1\n2021-01-01,B,1',
        'prices.csv': pricesUpTo('2021-03-22'),
        'mine.yaml': 'extends: us-500\nid: mine\nname: Mine\nweighting: { by: equal }',
      });
      expect(await run(market, command, 'calc', 'mine.yaml', '--data', '.', '--start', '2021-03-01')).toContain(
        '2021-03-22,1500.00,',
      );

      await run(
        project,
        process.execPath,
        path.join(packageRoot(), 'node_modules/typescript/bin/tsc'),
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2023',
        'levels.ts',
      );
      expect(await run(project, process.execPath, 'levels.js')).toBe('2021-03-01 100.00\n2021-03-02 102.50\n');

      server.words = [command, 'serve'];
      await server.start('--demo');
      const page = await visitor(browser, server);
      await page.goto('/');
      await button(page, 'Demo Analyst').click();
      await expect(card(page, 'Indices')).toContainText('Smart Cars Index');
      for (const file of [
        '/public/indices/smart-cars/factsheet.pdf',
        '/api/v1/indices/smart-cars/files?file=closing&format=xlsx',
      ])
        expect((await page.request.get(file)).status()).toBe(200);
    } finally {
      await server.remove();
      rmSync(project, { recursive: true });
    }
  });
}
