'use client';

import type { ReactNode } from 'react';
import { valueAt } from '@/components/rulebook/editing';
import {
  Choice,
  Entry,
  having,
  Items,
  OneOf,
  Optional,
  Section,
  Ticks,
  type Alternative,
  type Choices,
} from '../controls';
import { useEditing } from '../editing';
import { AsInTheFormat } from '../shape-fields';
import { asText } from '../yaml-draft';
import { Fees } from './fees';
import { DayRule, MONTHS } from './schedule';

const VARIANTS: Choices = [
  ['', 'Its first'],
  ['PR', 'Price return'],
  ['NTR', 'Net total return'],
  ['GTR', 'Gross total return'],
];

/** A new index that is built on one other takes its currency and calendar, and starts no earlier. */
function IndexChoice({ at }: { at: string }): ReactNode {
  const { others, name, tree, set } = useEditing();
  function follow(id: string): void {
    const other = others.find((each) => each.id === id);
    if (!other || name || at !== 'underlying') return;
    set(['currency'], other.currency);
    set(['calendar'], other.calendar);
    if (valueAt(tree, ['kind']) === 'fixed-exposure' || String(valueAt(tree, ['start', 'date'])) < other.start)
      set(['start', 'date'], other.start);
  }
  return (
    <Choice at={`${at}.index`} label="Index" options={others.map((each) => [each.id, each.name])} onChosen={follow} />
  );
}

function Underlying({ at, isFixed }: { at: string; isFixed?: boolean }): ReactNode {
  const { data, others } = useEditing();
  const options: Alternative[] = [
    {
      label: 'One of your indices',
      fits: having('index'),
      fresh: { index: asText(others.at(0)?.id ?? '') },
      fields: (
        <>
          <IndexChoice at={at} />
          <Choice at={`${at}.variant`} label="Variant" options={VARIANTS} />
        </>
      ),
    },
    {
      label: 'A series',
      fits: having('series'),
      fresh: { series: asText(data.series.at(0) ?? '') },
      fields: (
        <>
          <Entry at={`${at}.series`} label="Series" offers={data.series} blank="" />
          {isFixed && <Entry at={`${at}.currency`} as="code" label="Its currency" placeholder="That of this index" />}
        </>
      ),
    },
    ...(isFixed ? [{ label: 'Nothing: a cash index', fits: () => true, fresh: undefined }] : []),
  ];
  return <OneOf at={at} label="Built on" options={options} />;
}

const CARRY = <Optional at="decimals.carry" label="Each day builds on the published, rounded level" fresh="rounded" />;

const STRATEGIES: Partial<Record<string, ReactNode>> = {
  'fixed-exposure': (
    <>
      <Underlying at="underlying" isFixed />
      <Entry at="exposure" as="percent" label="Exposure" hint="200 is twice leveraged, −100 short, and 0 cash" />
      <Entry at="points" as="number" label="Decrement, in index points a year" placeholder="None" />
      {CARRY}
    </>
  ),
  'volatility-target': (
    <>
      <Underlying at="underlying" />
      <Entry at="target" as="percent" label="Volatility target" />
      <Entry at="maxExposure" as="percent" label="Highest exposure" />
      <Entry at="windows" as="number" many label="Volatility over days" hint="The largest counts" />
      <Entry at="lag" as="number" label="Lag, in days" placeholder="2" />
      <Choice
        at="return"
        label="Return"
        options={[
          ['', 'Excess: the exposure is financed'],
          ['total', 'Total: what is not invested earns the rate'],
        ]}
      />
      {CARRY}
    </>
  ),
  'long-short': (
    <>
      <Items at="legs" noun="leg" fresh={{ underlying: { series: '' }, weight: '-100%' }}>
        {(at) => (
          <>
            <Underlying at={`${at}.underlying`} />
            <Entry at={`${at}.weight`} as="percent" label="Weight" />
          </>
        )}
      </Items>
      <Ticks
        at="reset.months"
        label="The weights are reset in"
        options={MONTHS}
        hint="With none ticked, in every month"
      />
      <DayRule at="reset.day" label="Reset day" />
      <Choice
        at="reset.roll"
        label="If that is a holiday"
        options={[
          ['following', 'The next calculation day'],
          ['preceding', 'The calculation day before'],
        ]}
      />
      <Entry at="reset.lag" as="number" label="From the levels of so many days before" />
    </>
  ),
};

const DAY_COUNTS: Choices = ['calendar/360', 'calendar/365', 'business/360', 'business/252'].map((each) => [
  each,
  each.replace('/', ' days over '),
]);

export function Strategy({ kind }: { kind: string }): ReactNode {
  const { series } = useEditing().data;
  const rate = (
    <>
      <Entry at="rate.series" label="Interest rate" offers={series} blank="" hint="A series, in percent a year" />
      <Entry at="rate.spread" as="percent" label="Spread" placeholder="0" />
      <AsInTheFormat at="rate" only={['successor']} />
    </>
  );
  return (
    <>
      <Section title="Strategy">{STRATEGIES[kind]}</Section>
      <Section title="Financing">
        {kind === 'fixed-exposure' ? (
          <Optional at="rate" label="Cash earns, and borrowing costs, an interest rate" fresh={{ series: '' }}>
            {rate}
          </Optional>
        ) : (
          rate
        )}
        <Choice at="dayCount" label="Day count" options={DAY_COUNTS} />
      </Section>
      <Fees />
    </>
  );
}
