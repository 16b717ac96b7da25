import { BUILT_IN_CALENDARS, Calendars } from '../engine/calendar/calendars';
import { addDays, addMonths, later, type Day } from '../engine/day';
import { startingOn } from '../engine/rulebook/family';
import { resetsBetween, reviewsBetween } from '../engine/schedule';
import { toCsv } from '../files/csv-out';
import { readMarketFolder } from '../files/market-folder';
import { loadRulebook } from '../files/rulebooks/load-rulebook';
import { inform, print, UsageError, warn } from './options';
import { folderOptions, type FormatFlags } from './reading-flags';

export interface CalendarFlags extends FormatFlags {
  from: Day;
  to: Day;
  data?: string;
}

async function calendarsFor(flags: Partial<CalendarFlags>, from: Day, to: Day): Promise<Calendars> {
  if (to < from) throw new UsageError(`--to ${to} lies before --from ${from}.`);
  const data = flags.data
    ? await readMarketFolder(flags.data, folderOptions(flags, ['holidays', 'calendar_changes']))
    : {};
  return new Calendars(data.holidays, data.calendar_changes);
}

export async function calendar(given: string, flags: CalendarFlags): Promise<void> {
  const { from, to } = flags;
  const name = given.toUpperCase();
  const calendars = await calendarsFor(flags, from, to);
  if (!calendars.knows(name)) {
    throw new UsageError(
      `There is no calendar called ${given}. Built in: ${BUILT_IN_CALENDARS.join(', ')}. For another, give --data with a holidays table.`,
    );
  }
  for (const warning of calendars.warnings([name], from, to)) warn(warning);
  print(
    toCsv([
      ['date', 'kind'],
      ...calendars
        .get(name)
        .closures(from, to)
        .map(({ day, kind }) => [day, kind]),
    ]),
  );
}

export async function schedule(reference: string, flags: Partial<CalendarFlags> & { start?: Day }): Promise<void> {
  const { rulebook } = startingOn(loadRulebook(reference, warn), flags.start);
  const from = flags.from ?? later(new Date().toISOString().slice(0, 10), rulebook.start.date);
  const to = flags.to ?? addMonths(from, 12);
  const calendars = await calendarsFor(flags, from, to);
  const days = calendars.get(rulebook.calendar);
  for (const warning of calendars.warnings([rulebook.calendar], from, to)) warn(warning);

  let rows: Day[][] = [];
  if (rulebook.kind === 'basket') {
    // A review that is selected already is still to come until its rebalance day.
    rows = reviewsBetween(rulebook, days, addDays(from, -400), to).map(({ selectionDay, rebalanceDay }) => [
      selectionDay,
      rebalanceDay,
    ]);
    if (rulebook.schedule.roll === 'components')
      inform("A rebalance day moves later if a component's exchange is shut or closes early.");
  } else if (rulebook.kind === 'long-short') {
    rows = resetsBetween(rulebook, days, from, to).map((day) => [
      later(days.shift(day, -rulebook.reset.lag), rulebook.start.date),
      day,
    ]);
  } else inform(`${rulebook.id} has no scheduled reviews.`);
  print(toCsv([['selection_day', 'rebalance_day'], ...rows.filter(([, rebalanceDay]) => rebalanceDay >= from)]));
}
