import { statSync } from 'node:fs';
import path from 'node:path';
import { fileAt, marketFiles } from '../files/market-folder';
import type { GivenFile } from '../files/read-files';
import { formatNumber, plural } from '../wording/format';
import { OPERATOR } from '../workbench/base/access';
import { ensureWorkspace } from '../workbench/base/workspace';
import { openJobs } from '../workbench/jobs/worker';
import { importMarket } from '../workbench/running/imports/import-market';
import { storedRows } from '../workbench/running/imports/plan-import';
import { interruption, withWorkspace } from './open-workspace';
import { inform, print, warn } from './options';
import { folderOptions, formatChoices, mappingOf, type FormatFlags } from './reading-flags';

export async function importPaths(paths: string[], flags: FormatFlags): Promise<void> {
  const files: GivenFile[] = [];
  for (const each of paths) {
    const isFile = statSync(each, { throwIfNoEntry: false })?.isFile();
    files.push(
      ...(isFile
        ? [{ ...(await fileAt(each)), mapping: mappingOf(flags) }]
        : await marketFiles(each, folderOptions(flags))),
    );
  }
  interruption().addEventListener('abort', () =>
    inform('Finishing first. Press Ctrl-C again to give up: nothing will be half stored.'),
  );
  await withWorkspace({ use: 'write' }, async (place) => {
    const { demo } = await ensureWorkspace({ demo: false });
    // An import queues a job, and the queues are not there if the workspace has never been served.
    await (await openJobs()).stop();
    if (demo) warn('This is the demo workspace, so the data joins invented companies.');
    inform(`Importing ${plural(files.length, 'file')} into ${place}…`);
    const tables = await importMarket({
      actor: OPERATOR,
      source: paths.map((each) => path.basename(path.resolve(each))).join(', '),
      files,
      choices: formatChoices(flags),
      onWarning: warn,
    });
    for (const each of tables)
      print(
        `${each.table}${each.sheet ? `, from the sheet ${each.sheet}` : ''}: ${plural(each.read, 'row')}, ${formatNumber(storedRows([each]))} new or changed\n`,
      );
    if (storedRows(tables) === 0) inform('The workspace holds all that was read already.');
  });
}
