import { once } from 'node:events';
import { openJobs } from '../workbench/jobs/worker';
import { interruption, withWorkspace } from './open-workspace';
import { print, UsageError } from './options';
import { startThreads } from './threads';

export async function worker(): Promise<void> {
  if (!process.env.DATABASE_URL)
    throw new UsageError(
      'Set DATABASE_URL to the database that "quorum serve" uses. With the embedded database, serve does the jobs itself.',
    );
  if (process.env.SMTP_URL && !process.env.QUORUM_URL)
    throw new UsageError('Set QUORUM_URL to the address that people use, for the links in e-mails.');
  const signal = interruption();
  await withWorkspace({ use: 'write' }, async () => {
    const jobs = await openJobs();
    const stopThreads = startThreads();
    try {
      await jobs.work();
      print('The Quorum worker is ready.\n');
      if (!signal.aborted) await once(signal, 'abort');
    } finally {
      await jobs.stop().finally(stopThreads);
    }
  });
}
