import { randomBytes } from 'node:crypto';
import type { Workspace } from '../generated/client';
import { SYSTEM } from './access';
import { audit } from './audit';
import { change, db, toDate, toDay } from './db';

export const DEFAULT_COMMITTEE = 'Index Committee';

/** Creates the workspace on first use. Whether it is a demo is settled then, for good. */
export function ensureWorkspace({ demo }: { demo: boolean }): Promise<Workspace> {
  return change(async () => {
    const existing = await db().workspace.findFirst();
    if (existing) return existing;
    await db().committee.create({ data: { name: DEFAULT_COMMITTEE } });
    await audit(SYSTEM, {
      action: 'workspace.create',
      summary: demo ? 'Created the demo workspace' : 'Created the workspace',
    });
    return db().workspace.create({
      data: {
        demo,
        today: demo ? toDate(toDay(new Date())) : undefined,
        secret: randomBytes(32).toString('base64url'),
      },
    });
  });
}

export const isDemo = async (): Promise<boolean> => (await db().workspace.count({ where: { demo: true } })) > 0;

/** Whether the database answers. */
export const isHealthy = (): Promise<boolean> =>
  db()
    .workspace.count()
    .then(
      (count) => count > 0,
      () => false,
    );

/** For papers that leave the demo, where its banner cannot follow. */
export const demoNote = async (): Promise<string | undefined> =>
  (await isDemo()) ? 'Demo: the companies and figures are invented.' : undefined;
