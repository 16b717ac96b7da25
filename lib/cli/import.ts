import path from 'node:path';
import { marketFiles } from '../files/market-folder';
import { formatNumber, plural } from '../wording/format';
import { OPERATOR } from '../workbench/access';
import { importMarket } from '../workbench/market/import-market';
import { ensureWorkspace } from '../workbench/workspace';
import { interruption, withWorkspace } from './open-workspace';
import { formatChoices, inform, print, type FormatFlags } from './options';
import { openJobs } from '../workbench/jobs/worker';

export async function importFolder(folder: string, flags: FormatFlags): Promise<void> {
  const files = await marketFiles(folder);
  interruption().addEventListener('abort', () =>
    inform('Finishing first. Press Ctrl-C again to give up: nothing will be half stored.'),
  );
  await withWorkspace({ serving: false }, async (place) => {
    const { demo } = await ensureWorkspace({ demo: false });
    // An import queues a job, and the queues are not there if the workspace has never been served.
    await (await openJobs()).stop();
    if (demo) inform('Warning: This is the demo workspace, so the data joins invented companies.');
    inform(`Importing ${plural(Object.keys(files).length, 'file')} into ${place}…`);
    const tables = await importMarket({
      actor: OPERATOR,
      source: path.basename(path.resolve(folder)),
      files,
      choices: formatChoices(flags),
    });
    for (const { table, read, stored } of tables)
      print(`${table}: ${plural(read, 'row')}, ${formatNumber(stored)} new or changed\n`);
    if (tables.every(({ stored }) => stored === 0)) inform('The workspace holds all of this already.');
  });
}
