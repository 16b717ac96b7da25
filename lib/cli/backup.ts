import { existsSync } from 'node:fs';
import { formatMoment } from '../wording/format';
import { backUp, checkBackup, restore } from '../workbench/base/database/backup';
import { interruption, withWorkspace } from './open-workspace';
import { inform, print, UsageError } from './options';

export async function backUpTo(file: string): Promise<void> {
  if (existsSync(file)) throw new UsageError(`${file} exists already. Give the backup another name.`);
  interruption();
  await withWorkspace({ use: 'copy' }, async (place) => {
    await backUp(process.env.DATABASE_URL ?? '', file);
    print(`Backed up ${place} to ${file}.\n`);
    inform('It holds password hashes and unannounced decisions: keep it as you would the database.');
  });
}

export async function restoreFrom(file: string): Promise<void> {
  const { at } = await checkBackup(file);
  interruption();
  await withWorkspace({ use: 'fill' }, async (place) => {
    await restore(process.env.DATABASE_URL ?? '', file);
    print(`Restored the backup of ${formatMoment(at)} into ${place}. Check it with "quorum verify".\n`);
  });
}
