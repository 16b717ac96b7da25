import type PgBoss from 'pg-boss';
import { db, LOCKS, newPool } from '../base/db';
import { jobTable } from '../base/queue';

/**
 * A worker claims each job that it works on with a lock, which PostgreSQL drops when the worker or the database dies. The
 * queue alone would give such a job back only once it had expired.
 */
export class Claims {
  /** One connection that is never closed for being idle, since the locks are its own. */
  private readonly pool = newPool(1, { idleTimeoutMillis: 0 });
  private unclaimed = new Set<string>();

  constructor(private readonly boss: Pick<PgBoss, 'fail'>) {}

  async during(jobId: string, work: () => Promise<void>): Promise<void> {
    const key = [LOCKS.job, jobId];
    await this.pool.query('SELECT pg_advisory_lock_shared($1, hashtext($2))', key);
    try {
      await work();
    } finally {
      // If this fails, the lock has gone with its connection.
      await this.pool.query('SELECT pg_advisory_unlock_shared($1, hashtext($2))', key).catch(() => {});
    }
  }

  /** Requeues the jobs that had no claim on two sweeps in a row. Any job has none for a moment as it starts and ends. */
  async giveBackAbandoned(): Promise<string[]> {
    const jobs = await db().$queryRaw<{ id: string; name: string; attempt: string }[]>`
      SELECT id::text, name, id || ' ' || retry_count AS attempt FROM ${jobTable()}
      WHERE state = 'active' AND name NOT LIKE '\\_\\_pgboss%' AND hashtext(id::text)::oid NOT IN (
        SELECT objid FROM pg_locks WHERE locktype = 'advisory' AND objsubid = 2 AND classid = ${LOCKS.job}::int::oid)`;
    const abandoned = jobs.filter(({ attempt }) => this.unclaimed.has(attempt));
    this.unclaimed = new Set(jobs.map(({ attempt }) => attempt));
    for (const { name, id } of abandoned) await this.boss.fail(name, id, { reason: 'Its worker is gone' });
    return abandoned.map(({ name }) => name);
  }

  close(): Promise<void> {
    return this.pool.end();
  }
}
