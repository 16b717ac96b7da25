import { cached } from '../collections';
import { dayOf, yearOf, type Day } from '../day';
import { reviewsBetween, type ReviewDates } from '../schedule';
import type { Basket } from './basket';

const schedules = new WeakMap<Basket, Map<number, ReviewDates[]>>();

/** The reviews that the rules select, or that a list calls for, after one day and up to another. */
export function reviewsDue(basket: Basket, after: Day, upTo: Day): ReviewDates[] {
  const { rulebook, calendar, market } = basket;
  if (rulebook.kind === 'committee-list') {
    // A list dated on a holiday is set at the next close.
    const days = new Set(
      market
        .listsOf(rulebook.compositions)
        ?.between(after, upTo)
        .map(({ date }) => calendar.following(date)),
    );
    return [...days]
      .filter((day) => day <= upTo)
      .map((day) => ({ scheduledDay: day, selectionDay: day, rebalanceDay: day }));
  }
  const years = cached(schedules, basket, () => new Map<number, ReviewDates[]>());
  const due: ReviewDates[] = [];
  for (let year = yearOf(after); year <= yearOf(upTo); year++)
    for (const dates of cached(years, year, () =>
      reviewsBetween(rulebook, calendar, dayOf(year, 1, 1), dayOf(year, 12, 31)),
    ))
      if (after < dates.selectionDay && dates.selectionDay <= upTo) due.push(dates);
  return due;
}
