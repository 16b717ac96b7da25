import { AsyncLocalStorage } from 'node:async_hooks';
import { daysBetween, later, type Day } from '../../engine/day';
import type { AuditAction } from './audit-actions';
import { db, toDay } from './db';

/** Gives the time of a step, or of the evening on which a day's level came out. */
export type Script = (levelDay?: Day) => Date;

const scripts = new AsyncLocalStorage<Script>();

/** Plays work at other times than the present. Only the demo does, to give its past believable dates. */
export const scripted = <T>(script: Script, work: () => Promise<T>): Promise<T> => scripts.run(script, work);

/** The time that goes on the record. */
export const now = (levelDay?: Day): Date => scripts.getStore()?.(levelDay) ?? new Date();

const calendarDay = (): Day => toDay(new Date());

/** None but in the demo. */
export async function demoDay(): Promise<Day | undefined> {
  const workspace = await db().workspace.findFirst({ select: { today: true } });
  return workspace?.today ? toDay(workspace.today) : undefined;
}

/** The latest day that a close can be dated: today in UTC, or the demo's day once that has been played past it. */
export const latestDay = async (): Promise<Day> => later(calendarDay(), (await demoDay()) ?? '');

/** A workspace whose newest level was older than this when it was published is working through the past. */
const REPLAYING_AFTER_DAYS = 30;

/** The day by which the levels of all earlier days should be out. A workspace that works through the past has none. */
export async function today(): Promise<Day | undefined> {
  const demo = await demoDay();
  if (demo) return demo;
  const [last] = await db().$queryRaw<({ at: Date; day: Day } | undefined)[]>`
    SELECT at, details ->> 'to' AS day FROM "AuditEntry" WHERE action = ${'levels.publish' satisfies AuditAction} ORDER BY number DESC LIMIT 1`;
  return last && daysBetween(last.day, toDay(last.at)) <= REPLAYING_AFTER_DAYS ? calendarDay() : undefined;
}
