import { Calendars } from '../engine/calendar/calendars';
import type { Day } from '../engine/day';
import { db, toDate } from '../workbench/base/db';

const STEP_MS = 45_000;

const timeOn = (day: Day, hour: number): number => toDate(day).getTime() + hour * 3_600_000;

/** The clock by which the demo's past is played. It only goes forward, and never beyond the real one. */
export class PastClock {
  private constructor(
    private at: number,
    private readonly liveDate: Day,
  ) {}

  /** It starts shortly before the live date, or where an interrupted start has left off. */
  static async from(liveDate: Day): Promise<PastClock> {
    const last = await db().auditEntry.findFirst({ where: { number: { gt: 1 } }, orderBy: { number: 'desc' } });
    return new PastClock(
      last?.at.getTime() ?? timeOn(new Calendars().get('WEEKDAYS').shift(liveDate, -1), 8),
      liveDate,
    );
  }

  morningAfter(day: Day): void {
    this.at = Math.max(this.at, timeOn(new Calendars().get('WEEKDAYS').shift(day, 1), 7));
  }

  /** Each step takes a moment. A live level came out on its own evening, although it is calculated with many others. */
  read(levelDay?: Day): Date {
    if (!levelDay) this.at += STEP_MS;
    return new Date(Math.min(levelDay && levelDay >= this.liveDate ? timeOn(levelDay, 22) : this.at, Date.now()));
  }
}
