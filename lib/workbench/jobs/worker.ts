import { setTimeout as sleep } from 'node:timers/promises';
import PgBoss from 'pg-boss';
import { publishDue } from '../announcements/publish-announcement';
import { findCorrections } from '../corrections/find-corrections';
import { change } from '../db';
import { SetupError } from '../errors';
import { forgetOldUploads } from '../imports/stored-files';
import { resumeUploads } from '../imports/uploads';
import { workOnUpload } from '../imports/work-on-upload';
import { resumeRuns, runAll } from '../indices/request-run';
import { runIndices } from '../indices/run-index';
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

/** Queues again whatever was under way when a worker or the database went. A job too many finds nothing to do. */
async function resumeWork(): Promise<void> {
  await resumeRuns();
  await resumeUploads();
  await resumeBackTests();
}

/** Publishes what is due, every second. */
async function keepTime(signal: AbortSignal): Promise<void> {
  let lost = false;
  while (!signal.aborted) {
    try {
      await publishDue();
      if (lost) await resumeWork().then(() => log.info('the database answers again'));
      lost = false;
    } catch (error) {
      if (!lost) log.warn({ reason: (error as Error).message }, 'the database does not answer');
      lost = true;
    }
    await sleep(1000 - (Date.now() % 1000), undefined, { signal }).catch(() => {});
  }
}

/** Sets the queues up. Jobs can be queued from then on, and are taken once `work` is called. */
export async function openJobs(): Promise<JobRunner> {
  const boss = new PgBoss({ connectionString: process.env.DATABASE_URL, max: 3, maintenanceIntervalSeconds: 30 });
  boss.on('error', (error) => log.warn({ reason: error.message }, 'the job queue had a fault'));
  // In turn, because processes that start together would each make the same tables.
  await change(async () => {
    await boss.start();
    for (const [name, options] of Object.entries(QUEUES)) await boss.createQueue(name, { name, ...options });
  });

  const stopping = new AbortController();
  let clock: Promise<void> | undefined;
  const handle = <Name extends keyof Jobs>(name: Name, handler: (data: Jobs[Name]) => Promise<void>): Promise<string> =>
    boss.work<Jobs[Name]>(name, { pollingIntervalSeconds: 0.5 }, async ([job]) => {
      const began = performance.now();
      try {
        await handler(job.data);
        log.debug({ job: name, ms: Math.round(performance.now() - began) }, 'a job is done');
      } catch (error) {
        log.error({ err: error, job: name }, 'a job failed');
        throw error;
      }
    });

  return {
    async work() {
      await resumeWork();
      await handle('back-test', runBackTest);
      await handle('upload', workOnUpload);
      await handle('run-indices', ({ indexIds }) => runIndices({ indexIds, signal: stopping.signal }));
      await handle('daily-run', () => runAll().then(forgetOldUploads));
      await handle('find-corrections', () => findCorrections());
      await boss.schedule('daily-run', process.env.QUORUM_DAILY_RUN || DAILY_RUN, {}, { tz: 'UTC' }).catch(() => {
        throw new SetupError(`QUORUM_DAILY_RUN must be a cron expression in UTC, such as "${DAILY_RUN}".`);
      });
      await handle('send-mail', sendMail);
      await handle('send-reset-link', sendResetLink);
      clock = keepTime(stopping.signal);
    },
    async stop() {
      stopping.abort();
      await clock;
      await boss.stop({ graceful: true, wait: true, timeout: 20_000 });
    },
  };
}
