'use client';

import type { ReactNode } from 'react';
import { capitalised, MONTH_NAMES } from '@/lib/wording/format';
import { Choice, Entry, having, OneOf, Section, Ticks, type Alternative, type Choices } from '../controls';
import { usePart } from '../editing';
import type { Typed } from '../yaml-draft';

export const MONTHS: Choices = MONTH_NAMES.map((name, i) => [String(i + 1), name.slice(0, 3)]);

const WEEKDAYS: Choices = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday'].map((day) => [
  day,
  capitalised(day),
]);
const NTH: Choices = [
  ['1', 'First'],
  ['2', 'Second'],
  ['3', 'Third'],
  ['4', 'Fourth'],
  ['-1', 'Last'],
];

export function DayRule({ at, label }: { at: string; label: string }): ReactNode {
  const options: Alternative[] = [
    {
      label: 'A weekday, such as the third Friday',
      fits: having('weekday'),
      fresh: { nth: '3', weekday: 'friday' },
      fields: (
        <div className="grid grid-cols-2 gap-3">
          <Choice at={`${at}.nth`} label="Which" options={NTH} />
          <Choice at={`${at}.weekday`} label="Weekday" options={WEEKDAYS} />
        </div>
      ),
    },
    { label: "The month's last calculation day", fits: (own) => own === 'last', fresh: 'last' },
    {
      label: 'A day of the month',
      fits: (own) => typeof own === 'string',
      fresh: '15',
      fields: <Entry at={at} as="number" label="Day of the month" blank="" />,
    },
  ];
  return <OneOf {...{ at, label, options }} />;
}

const SELECTED = 'schedule.selection';

const SELECTION_DAYS: Alternative[] = [
  {
    label: 'Some days before the rebalance',
    fits: (own) => !having('day')(own),
    fresh: { daysBefore: '5', of: 'rolled' },
    fields: (
      <>
        <Entry at={`${SELECTED}.daysBefore`} as="number" label="Calculation days before" />
        <Choice
          at={`${SELECTED}.of`}
          label="Counted from"
          options={[
            ['rolled', 'The actual rebalance day'],
            ['scheduled', 'The scheduled day, before any roll'],
          ]}
        />
      </>
    ),
  },
  {
    label: 'A day of its own',
    fits: having('day'),
    fresh: { day: 'last', monthsBefore: '1' },
    fields: (
      <>
        <Entry at={`${SELECTED}.monthsBefore`} as="number" label="Months before" placeholder="0" />
        <DayRule at={`${SELECTED}.day`} label="On" />
      </>
    ),
  },
];

const method = (name: string, label: string, fresh: Record<string, Typed> = {}, fields?: ReactNode): Alternative => ({
  label,
  fits: (own) => having('method', name)(own) || (name === 'weights' && !having('method')(own)),
  fresh: ({ cost }) => ({ method: name, ...fresh, cost }),
  fields,
});

export function Rebalance({ isRuled }: { isRuled: boolean }): ReactNode {
  const methods = [
    method('weights', "The weights are set at the day's close"),
    method(
      'phased',
      'It is phased in over some days',
      { days: '5' },
      <Entry at="rebalance.days" as="number" label="Days" />,
    ),
    ...(isRuled
      ? [
          method('fixed-shares', 'The shares are fixed on the selection day'),
          method('float-shares', "The selection day's float shares"),
        ]
      : []),
  ];
  return (
    <Section title="Carrying it out">
      <OneOf at="rebalance" label="Rebalance" options={methods} />
      <Entry at="rebalance.cost" as="percent" label="Cost on the weight traded" placeholder="0" />
    </Section>
  );
}

export function Schedule(): ReactNode {
  const hasMonths = usePart('schedule.months').value !== undefined;
  return (
    <>
      <Section title="Reviews">
        <Ticks
          at="schedule.months"
          label="Select and weight in"
          options={MONTHS}
          hint={hasMonths ? undefined : 'With none ticked, there is a review in every month.'}
        />
        <Ticks at="schedule.reweightMonths" label="Only set the weights again in" options={MONTHS} />
        <DayRule at="schedule.day" label="Rebalance day" />
        <Choice
          at="schedule.roll"
          label="If that is a holiday"
          options={[
            ['following', 'The next calculation day'],
            ['preceding', 'The calculation day before'],
            ['components', "The next full day on every component's exchange"],
          ]}
        />
      </Section>
      <Section title="Selection day">
        <OneOf at={SELECTED} label="Selected on" options={SELECTION_DAYS} />
      </Section>
      <Rebalance isRuled />
    </>
  );
}
