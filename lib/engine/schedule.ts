import type { Calendar } from './calendar/calendar';
import type { Calendars } from './calendar/calendars';
import { addDays, addMonths, dayOf, earlier, monthOf, nthWeekday, yearOf, type Day } from './day';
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

/** `last` is the month's last day, whatever the calendar, so that a closure gives a review no other name. */
const dayIn = (year: number, month: number, rule: Recurrence['day']): Day =>
  typeof rule === 'object'
    ? nthWeekday(year, month, rule.weekday, rule.nth)
    : earlier(dayOf(year, month, rule === 'last' ? 31 : rule), dayOf(year, month + 1, 0));

function scheduledDays({ months, day, first }: Recurrence, from: Day, to: Day): Day[] {
  const days: Day[] = [];
  for (let year = yearOf(from); year <= yearOf(to); year++)
    for (const month of new Set(months)) days.push(dayIn(year, month, day));
  return days.filter((date) => from <= date && date <= to && date >= (first ?? date)).sort();
}

const rollsBack = ({ day, roll }: { day: Recurrence['day']; roll: string }): boolean =>
  roll === 'preceding' || day === 'last';

/** Whether a review selects nobody, and only weights the current components again. */
export function onlyReweights(rulebook: Rulebook, scheduledDay: Day): boolean {
  if (rulebook.kind !== 'basket' || scheduledDay === rulebook.start.date) return false;
  const { months, reweightMonths = [] } = rulebook.schedule;
  return reweightMonths.includes(monthOf(scheduledDay)) && !months.includes(monthOf(scheduledDay));
}

function selectedOn({ schedule }: RuledRulebook, calendar: Calendar, scheduledDay: Day, rebalanceDay: Day): Day {
  const { day, monthsBefore = 0, daysBefore = 0, of } = schedule.selection;
  const month = addMonths(scheduledDay, -monthsBefore);
  if (day) return calendar.preceding(dayIn(yearOf(month), monthOf(month), day));
  const anchor = of === 'rolled' || schedule.day === 'last' ? rebalanceDay : scheduledDay;
  return calendar.preceding(calendar.shift(anchor, -daysBefore));
}

/** The reviews whose selection day lies in the period. One selected on or before the start date is skipped. */
export function reviewsBetween(rulebook: RuledRulebook, calendar: Calendar, from: Day, to: Day): ReviewDates[] {
  const { schedule, start } = rulebook;
  const months = [...schedule.months, ...(schedule.reweightMonths ?? [])];
  return scheduledDays({ ...schedule, months }, addDays(from, -REACH), addDays(to, REACH))
    .map((scheduledDay) => {
      const rebalanceDay = rollsBack(schedule) ? calendar.preceding(scheduledDay) : calendar.following(scheduledDay);
      return { scheduledDay, selectionDay: selectedOn(rulebook, calendar, scheduledDay, rebalanceDay), rebalanceDay };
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
    .map((day) => (rollsBack(reset) ? calendar.preceding(day) : calendar.following(day)))
    .filter((day) => day > start.date && from <= day && day <= to);
}

/** A rebalance day that has been closed, moved by the rulebook's roll. It goes back no further than `earliest`. */
export function rolledDay(rulebook: Rulebook, calendar: Calendar, day: Day, earliest: Day): Day {
  const goesBack = rulebook.kind === 'basket' && rollsBack(rulebook.schedule) && calendar.preceding(day) >= earliest;
  return goesBack ? calendar.preceding(day) : calendar.following(day);
}
