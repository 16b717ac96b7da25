import clsx from 'clsx';
import { ChevronLeft, ChevronRight } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Disclosure } from '@/components/ui/card';
import { addDays, addMonths, dateOf, isWeekend, WEEKDAY_NAMES, weekdayOf, type Day } from '@/lib/engine/day';
import { ACTION_NAMES } from '@/lib/wording/actions';
import { capitalised, formatMonth } from '@/lib/wording/format';
import { securityPath } from '@/lib/wording/paths';
import type { ActionsView, ListedAction } from '@/lib/workbench/views/proposals/view-actions';
import { LinkButton } from '../ui/button';
import { Card } from '../ui/card';

const SHOWN = 4;
const COLUMNS = ['', 'md:col-start-1', 'md:col-start-2', 'md:col-start-3', 'md:col-start-4', 'md:col-start-5'];

/** A month's weekdays: a grid where there is room, and on a phone a list of the days that have something. */
export function ActionCalendar({
  view: { actions, reviewDates, today },
  month,
}: {
  view: ActionsView;
  month: Day;
}): ReactNode {
  const days: Day[] = [];
  for (let day = month; day < addMonths(month, 1); day = addDays(day, 1)) if (!isWeekend(day)) days.push(day);
  // What is dated on a weekend is applied on the Monday.
  const fallsOn = (day: Day, date: Day): boolean =>
    date === day || (weekdayOf(day) === 'monday' && date < day && date >= addDays(day, -2));
  const line = ({ key, id, name, type }: ListedAction): ReactNode => (
    <Link
      key={key}
      href={securityPath(id)}
      prefetch={false}
      title={name}
      className="block min-h-6 truncate py-1 hover:underline"
    >
      {ACTION_NAMES[type]}: <span className="text-muted">{name}</span>
    </Link>
  );
  const turn = (months: number, label: string, icon: ReactNode): ReactNode => (
    <LinkButton href={`/actions?month=${addMonths(month, months)}`} scroll={false} aria-label={label}>
      {icon}
    </LinkButton>
  );

  return (
    <Card
      title={formatMonth(month)}
      hint="Review dates, and the actions that touch an index"
      actions={
        <>
          {turn(-1, 'Previous month', <ChevronLeft aria-hidden />)}
          {turn(1, 'Next month', <ChevronRight aria-hidden />)}
        </>
      }
      flush
    >
      <ol className="grid gap-1.5 p-3 md:grid-cols-5">
        {days.map((day) => {
          const reviews = reviewDates.filter((each) => each.day === day);
          const due = actions.filter(
            (action) => action.status !== 'cancelled' && action.heldBy.length > 0 && fallsOn(day, action.day),
          );
          return (
            <li
              key={day}
              className={clsx(
                'min-w-0 space-y-0.5 rounded-md border p-2 text-xs md:block md:min-h-20',
                COLUMNS[WEEKDAY_NAMES.indexOf(weekdayOf(day))],
                day === today && 'border-accent',
                reviews.length + due.length === 0 && 'hidden',
              )}
            >
              <p className="font-semibold">
                {capitalised(weekdayOf(day)).slice(0, 3)} {dateOf(day)}{' '}
                {day === today && <span className="font-medium text-accent">· working day</span>}
              </p>
              {reviews.map(({ label }) => (
                <p key={label} className="rounded bg-accent-soft px-1 text-accent">
                  {label}
                </p>
              ))}
              {due.slice(0, SHOWN).map(line)}
              {due.length > SHOWN && (
                <Disclosure summary={`and ${due.length - SHOWN} more`}>
                  <div>{due.slice(SHOWN).map(line)}</div>
                </Disclosure>
              )}
            </li>
          );
        })}
      </ol>
    </Card>
  );
}
