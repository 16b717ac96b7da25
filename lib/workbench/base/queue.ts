import PgBoss from 'pg-boss';
import { Prisma } from '../generated/client';
import { jobSchema } from './connection';
import { db, processCache } from './db';

/** Each job's name, with what it is given. */
export interface Jobs {
  'daily-run': object;
  'run-indices': { indexIds: string[] };
  'find-corrections': object;
  upload: { uploadId: string };
  'back-test': { id: string };
  'send-reset-link': { email: string };
  'send-mail': { to: string; subject: string; text: string };
}

export const QUEUES: Record<keyof Jobs, Omit<PgBoss.Queue, 'name'>> = {
  'daily-run': { retryLimit: 3, retryDelay: 30 },
  upload: { retryLimit: 5, retryDelay: 2, expireInSeconds: 3600 },
  'back-test': { retryLimit: 2, retryDelay: 2, expireInSeconds: 3600 },
  'send-reset-link': { retryLimit: 3, retryDelay: 30, expireInSeconds: 600 },
  'find-corrections': { retryLimit: 3, retryDelay: 5 },
  'run-indices': { retryLimit: 3, retryDelay: 2, expireInSeconds: 120 },
  'send-mail': { retryLimit: 8, retryDelay: 30, retryBackoff: true, expireInSeconds: 600 },
};

/** Sends through whichever transaction is open, and never connects by itself. */
const sender = (): PgBoss =>
  processCache(
    'sender',
    () =>
      new PgBoss({
        schema: jobSchema(),
        db: { executeSql: async (text, values) => ({ rows: await db().$queryRawUnsafe(text, ...values) }) },
      }),
  );

/** Queues a job inside the current change, so that neither can happen without the other. */
export async function enqueue<Name extends keyof Jobs>(name: Name, data: Jobs[Name]): Promise<void> {
  if (!(await sender().send(name, data))) throw new Error(`The job ${name} was not queued`);
}

/** The queue's table, for a query. */
export const jobTable = (): Prisma.Sql => Prisma.raw(`${jobSchema()}.job`);
