import { Gauge, register, Registry } from 'prom-client';
import { RUN_STATUS } from '../../wording/labels';
import { chainHead } from '../base/audit';
import { db } from '../base/db';
import { jobTable, QUEUES } from '../base/queue';
import { authorizeKey, type ApiKey } from '../people/api-keys';
import { marketVersion } from '../record/market/load-market';

/** Those of the workspace come from the database, so any one web process tells of every worker. */
async function workspaceMetrics(): Promise<Registry> {
  const registry = new Registry();
  const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
    new Gauge({ name: `quorum_${name}`, help, labelNames, registers: [registry] });

  const indices = gauge('indices', 'Indices, by where their calculation stands', ['status']);
  for (const status of Object.keys(RUN_STATUS)) indices.set({ status }, 0);
  for (const { status, _count } of await db().run.groupBy({ by: 'status', _count: true }))
    indices.set({ status }, _count);

  const [jobs, wait] = [
    gauge('jobs', 'Jobs of the last hours', ['queue', 'state']),
    gauge('job_wait_seconds', 'How long the oldest job has been waiting for a worker'),
  ];
  const rows = await db().$queryRaw<{ queue: string; state: string; count: number; waited: number }[]>`
    SELECT name AS queue, state::text, count(*)::int, extract(epoch FROM now() - min(start_after))::float8 AS waited
    FROM ${jobTable()} WHERE name = ANY(${Object.keys(QUEUES)}::text[]) GROUP BY 1, 2`;
  for (const { queue, state, count } of rows) jobs.set({ queue, state }, count);
  wait.set(Math.max(0, ...rows.filter(({ state }) => state === 'created').map(({ waited }) => waited)));

  gauge('announcements_late', 'Scheduled announcements whose time has passed').set(
    await db().schedule.count({ where: { at: { lt: new Date() } } }),
  );
  gauge('audit_entries', 'The length of the audit chain').set((await chainHead()).number);
  gauge('market_version', 'The number of the latest import').set(await marketVersion());
  return registry;
}

/** In Prometheus's text format. */
export async function readMetrics({ key }: { key: ApiKey | undefined }): Promise<string> {
  authorizeKey(key, 'metrics:read');
  return Registry.merge([register, await workspaceMetrics()]).metrics();
}
