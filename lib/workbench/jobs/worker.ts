import { setTimeout as sleep } from 'node:timers/promises';
import PgBoss from 'pg-boss';
import { publishDue } from '../announcements/publish-announcement';
import { findCorrections } from '../corrections/find-corrections';
import { SetupError } from '../errors';
import { forgetOldUploads } from '../imports/stored-files';
import { resumeUploads } from '../imports/uploads';
import { workOnUpload } from '../imports/work-on-upload';
import { resumeRuns, runAll } from '../indices/request-run';
import { runIndex } from '../indices/run-index';
import { log } from '../log';
import { sendMail } from '../mail';
import { sendResetLink } from '../people/password-reset';
import { resumeBackTests, runBackTest } from '../rulebooks/back-test';
import { QUEUES, type Jobs } from './queue';

/** After the last American close. */
const DAILY_RUN = '30 22 * * *';

export interface JobRunner {
  /** Takes jobs from now on. */
  work(): Promise<void>;
  stop(): Promise<void>;
}

async function everySecond(work: () => Promise<void>, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    await work().catch((error: unknown) => log.warn({ err: error }, 'the schedule could not be read'));
    await sleep(1000 - (Date.now() % 1000), undefined, { signal }).catch(() => {});
  }
}

/** Sets the queues up. Jobs can be queued from then on, and are taken once `work` is called. */
export async function openJobs(): Promise<JobRunner> {
  const boss = new PgBoss({ connectionString: process.env.DATABASE_URL, max: 3 });
  boss.on('error', (error) => log.warn({ reason: error.message }, 'the job queue had a fault'));
  await boss.start();
  for (const [name, options] of Object.entries(QUEUES)) await boss.createQueue(name, { name, ...options });

  const stopping = new AbortController();
  let clock: Promise<void> | undefined;
  const handle = <Name extends keyof Jobs>(name: Name, handler: (data: Jobs[Name]) => Promise<void>): Promise<string> =>
    boss.work<Jobs[Name]>(name, { pollingIntervalSeconds: 0.5 }, async ([job]) => {
      try {
        await handler(job.data);
      } catch (error) {
        log.error({ err: error, job: name }, 'a job failed');
        throw error;
      }
    });

  return {
    async work() {
      await resumeRuns();
      await resumeUploads();
      await resumeBackTests();
      await handle('back-test', runBackTest);
      await handle('upload', workOnUpload);
      await handle('run-index', ({ indexId }) => runIndex({ indexId, signal: stopping.signal }));
      await handle('daily-run', () => runAll().then(forgetOldUploads));
      await handle('find-corrections', findCorrections);
      await boss.schedule('daily-run', process.env.QUORUM_DAILY_RUN || DAILY_RUN, {}, { tz: 'UTC' }).catch(() => {
        throw new SetupError(`QUORUM_DAILY_RUN must be a cron expression in UTC, such as "${DAILY_RUN}".`);
      });
      await handle('send-mail', sendMail);
      await handle('send-reset-link', sendResetLink);
      clock = everySecond(publishDue, stopping.signal);
    },
    async stop() {
      stopping.abort();
      await clock;
      await boss.stop({ graceful: true, wait: true, timeout: 20_000 });
    },
  };
}
