import type { Calendar } from './calendar/calendar';
import type { Calendars } from './calendar/calendars';
import { addDays, dayOf, earlier, nthWeekday, yearOf, type Day } from './day';
import { CalculationError } from './errors';
import type { LongShortRulebook, Recurrence, Rulebook, RuledRulebook } from './rulebook/schema';

export interface ReviewDates {
  /** The day that the rulebook names, before any roll. It identifies the review. */
  scheduledDay: Day;
  selectionDay: Day;
  /** Under the components roll, the earliest that it can be. */
  rebalanceDay: Day;
}

/** No roll or selection lead reaches further than this from a scheduled day. */
const REACH = 400;

function scheduledDays({ months, day, first }: Recurrence, from: Day, to: Day): Day[] {
  const days: Day[] = [];
  for (let year = yearOf(from); year <= yearOf(to); year++) {
    for (const month of new Set(months)) {
      days.push(
        typeof day === 'number'
          ? earlier(dayOf(year, month, day), dayOf(year, month + 1, 0))
          : nthWeekday(year, month, day.weekday, day.nth),
      );
    }
  }
  return days.filter((date) => from <= date && date <= to && date >= (first ?? date)).sort();
}

/** The reviews whose selection day lies in the period. One selected on or before the start date is skipped. */
export function reviewsBetween(
  { schedule, start }: RuledRulebook,
  calendar: Calendar,
  from: Day,
  to: Day,
): ReviewDates[] {
  return scheduledDays(schedule, addDays(from, -REACH), addDays(to, REACH))
    .map((scheduledDay) => {
      const rebalanceDay =
        schedule.roll === 'preceding' ? calendar.preceding(scheduledDay) : calendar.following(scheduledDay);
      const anchor = schedule.selection.of === 'rolled' ? rebalanceDay : scheduledDay;
      const selectionDay = calendar.preceding(calendar.shift(anchor, -schedule.selection.daysBefore));
      return { scheduledDay, selectionDay, rebalanceDay };
    })
    .filter(({ selectionDay }) => selectionDay > start.date && from <= selectionDay && selectionDay <= to);
}

/** The first calculation day, from the given one on, that is a full day on every one of the exchanges. */
export function fullDayOnAll(calendar: Calendar, calendars: Calendars, exchanges: readonly string[], from: Day): Day {
  for (let day = calendar.following(from); day <= addDays(from, REACH); day = calendar.shift(day, 1)) {
    if (exchanges.every((exchange) => calendars.get(exchange).kind(day) === 'open')) return day;
  }
  throw new CalculationError(
    `${exchanges.join(', ')} share no full trading day after ${from}`,
    'Correct the holidays table',
  );
}

/** A long-short index's reset days in the period, the start apart. */
export function resetsBetween({ reset, start }: LongShortRulebook, calendar: Calendar, from: Day, to: Day): Day[] {
  return scheduledDays(reset, addDays(from, -31), addDays(to, 31))
    .map((day) => calendar[reset.roll](day))
    .filter((day) => day > start.date && from <= day && day <= to);
}

/** A rebalance day that has been closed, moved by the rulebook's roll. It goes back no further than `earliest`. */
export function rolledDay(rulebook: Rulebook, calendar: Calendar, day: Day, earliest: Day): Day {
  const goesBack =
    rulebook.kind === 'basket' && rulebook.schedule.roll === 'preceding' && calendar.preceding(day) >= earliest;
  return goesBack ? calendar.preceding(day) : calendar.following(day);
}
