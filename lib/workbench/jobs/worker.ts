import { setTimeout as sleep } from 'node:timers/promises';
import PgBoss from 'pg-boss';
import { connectionTo, databaseUrl, jobSchema } from '../base/connection';
import { change } from '../base/db';
import { isLostDatabase, SetupError } from '../base/errors';
import { trimKept } from '../base/kept';
import { log } from '../base/log';
import { checkMailServer, mailServer, sendMail } from '../base/mail';
import { QUEUES, type Jobs } from '../base/queue';
import { resumeBackTests, runBackTest } from '../decisions/rulebook/back-test';
import { publishDue } from '../kinds/any-kind';
import { sendResetLink } from '../people/password-reset';
import { followMarket } from '../record/indices/runs';
import { forgetOldUploads } from '../record/market/stored-files';
import { findCorrections } from '../running/daily/find-corrections';
import { runAll } from '../running/daily/request-run';
import { runIndices } from '../running/daily/run-index';
import { resumeUploads } from '../running/imports/uploads';
import { workOnUpload } from '../running/imports/work-on-upload';
import { Claims } from './claims';

/** Indices calculate as their data arrives. This is a safety net, after the last American close. */
const DAILY_RUN = '30 22 * * *';

export interface JobRunner {
  /** Takes jobs from now on. */
  work(): Promise<void>;
  stop(): Promise<void>;
}

/** Queues again whatever is under way, since its job may be gone: after a restore, or its last try. A job too many finds nothing to do. */
export async function resumeWork(): Promise<void> {
  // Every index, since no worker may have been there for the daily run, or the calculation may have a new edition.
  await change(followMarket);
  await resumeUploads();
  await resumeBackTests();
}

const SWEEP_SECONDS = 5;

/** Publishes what is due, every second, and now and then looks for jobs whose worker is gone. */
async function keepTime(claims: Claims, signal: AbortSignal): Promise<void> {
  let lost = false;
  for (let tick = 0; !signal.aborted; tick++) {
    try {
      await publishDue();
      if (tick % SWEEP_SECONDS === 0)
        for (const job of await claims.giveBackAbandoned()) log.warn({ job }, 'a job had lost its worker');
      if (lost) log.info('the database answers again');
      lost = false;
    } catch (error) {
      if (!lost) log.warn({ reason: (error as Error).message }, 'the database does not answer');
      lost = true;
    }
    await sleep(1000 - (Date.now() % 1000), undefined, { signal }).catch(() => {});
  }
}

/**
 * pg-boss records how a job ended without waiting for the answer, so a database that is down just then would end the process.
 * The job stays active and unclaimed, and is given back.
 */
function outliveDatabase(error: unknown): void {
  if (!isLostDatabase(error)) throw error;
  log.warn({ reason: (error as Error).message }, 'the end of a job could not be recorded');
}

/** Sets the queues up. Jobs can be queued from then on, and are taken once `work` is called. */
export async function openJobs(): Promise<JobRunner> {
  mailServer();
  const boss = new PgBoss({
    ...connectionTo(databaseUrl()),
    schema: jobSchema(),
    max: 3,
    maintenanceIntervalSeconds: 30,
  });
  boss.on('error', (error) => log.warn({ reason: error.message }, 'the job queue had a fault'));
  // In turn, because processes that start together would each make the same tables.
  await change(async () => {
    await boss.start();
    for (const [name, options] of Object.entries(QUEUES)) {
      await boss.createQueue(name, { name, ...options });
      // That leaves a queue that is there already as it was.
      await boss.updateQueue(name, { name, ...options });
    }
  });

  const claims = new Claims(boss);
  const stopping = new AbortController();
  let clock: Promise<void> | undefined;
  const handle = <Name extends keyof Jobs>(
    name: Name,
    handler: (data: Jobs[Name], id: string) => Promise<void>,
  ): Promise<string> =>
    boss.work<Jobs[Name]>(name, { pollingIntervalSeconds: 0.5 }, async ([job]) => {
      const began = performance.now();
      log.debug({ job: name }, 'a job is taken');
      try {
        await claims.during(job.id, () => handler(job.data, job.id));
        log.debug({ job: name, ms: Math.round(performance.now() - began) }, 'a job is done');
      } catch (error) {
        log.error({ err: error, job: name }, 'a job failed');
        throw error;
      }
    });

  return {
    async work() {
      process.on('unhandledRejection', outliveDatabase);
      await resumeWork();
      await handle('back-test', runBackTest);
      await handle('upload', workOnUpload);
      await handle('run-indices', ({ indexIds }) => runIndices({ indexIds, signal: stopping.signal }));
      await handle('daily-run', () =>
        runAll()
          .then(forgetOldUploads)
          .then(() => trimKept()),
      );
      await handle('find-corrections', () => findCorrections());
      await boss.schedule('daily-run', process.env.QUORUM_DAILY_RUN || DAILY_RUN, {}, { tz: 'UTC' }).catch(() => {
        throw new SetupError(`QUORUM_DAILY_RUN must be a cron expression in UTC, such as "${DAILY_RUN}".`);
      });
      await handle('send-mail', sendMail);
      await handle('send-reset-link', sendResetLink);
      clock = keepTime(claims, stopping.signal);
      void checkMailServer();
    },
    async stop() {
      stopping.abort();
      await clock;
      await boss.stop({ graceful: true, wait: true, timeout: 20_000 });
      await claims.close();
      process.off('unhandledRejection', outliveDatabase);
    },
  };
}
