'use client';

import type { ReactNode } from 'react';
import { Disclosure } from '@/components/ui/card';
import { CAPPING_SCHEMES } from '@/lib/files/rulebooks/capping-schemes';
import { Choice, Entry, GRID, having, Items, OneOf, Section, type Alternative } from '../controls';
import { usePart } from '../editing';
import { GroupingField, MeasureField } from '../measure-field';
import { AsInTheFormat } from '../shape-fields';
import { isFields, type Typed } from '../yaml-draft';

const weightBy = (by: string, label: string, fresh: Record<string, Typed> = {}, fields?: ReactNode): Alternative => ({
  label,
  fits: having('by', by),
  fresh: ({ by: _by, of: _of, weights: _weights, ...limiting }) => ({ by, ...fresh, ...limiting }),
  fields,
});

const BASES = [
  weightBy('free-float-cap', 'Free-float cap'),
  weightBy('market-cap', 'Market cap'),
  weightBy('equal', 'Equal weights'),
  weightBy(
    'measure',
    'Another measure',
    { of: { dividendYield: { months: '12' } } },
    <MeasureField at="weighting.of" label="Measure" />,
  ),
  weightBy(
    'rank',
    'Fixed weights by rank',
    { weights: ['50%', '25%', '25%'] },
    <Entry at="weighting.weights" as="percent" many label="Weights" hint="The best first, such as 50, 25, 25" />,
  ),
];

const inOrder = (limits: unknown): string =>
  JSON.stringify(limits, (_, part: Typed) => (isFields(part) ? Object.fromEntries(Object.entries(part).sort()) : part));

const SCHEMES: Alternative[] = [
  { label: 'None', fits: (limits) => !Array.isArray(limits) || limits.length === 0, fresh: undefined },
  ...Object.values(CAPPING_SCHEMES).map(({ name, limits }) => ({
    label: name,
    fits: (own: Typed) => inOrder(own) === inOrder(limits),
    fresh: limits,
  })),
  { label: 'Your own', fits: () => true, fresh: [{ type: 'cap', per: 'sector', limit: '30%' }] },
];

function Limit({ at }: { at: string }): ReactNode {
  const percent = (
    key: string,
    label: string,
    more?: { placeholder?: string; many?: boolean; hint?: string; blank?: string },
  ): ReactNode => <Entry at={`${at}.${key}`} as="percent" label={label} {...more} />;
  const per = <GroupingField at={`${at}.per`} label="Per" />;
  const trigger = percent('trigger', 'Only if above', { placeholder: 'The limit' });
  const times = <Entry at={`${at}.timesOwn`} as="number" label="At most so many times its free-float share" />;
  const group = (
    <>
      {percent('limit', 'Together at most')}
      {trigger}
      {percent('others', 'Then each of the others at most')}
      <Choice
        at={`${at}.method`}
        label="By"
        options={[
          ['', 'Scaling the group down'],
          ['cut', 'Taking its smallest out of the group'],
        ]}
      />
    </>
  );
  const limit = (
    label: string,
    fits: Alternative['fits'],
    fresh: Record<string, Typed>,
    fields: ReactNode,
  ): Alternative => ({
    label,
    fits,
    fresh: (was) => ({ ...fresh, per: was.per }),
    fields: (
      <>
        {per}
        {fields}
      </>
    ),
  });
  const options = [
    limit(
      'A cap on each',
      (own) => having('type', 'cap')(own) && !having('byRank')(own),
      { type: 'cap', limit: '10%' },
      <>
        {percent('limit', 'At most')}
        {trigger}
        {times}
      </>,
    ),
    limit(
      'Caps in order of size',
      having('byRank'),
      { type: 'cap', byRank: ['8%', '7%', '4.5%'] },
      <>
        {percent('byRank', 'At most', { many: true, blank: '', hint: 'The last is for all the rest' })}
        {trigger}
        {times}
      </>,
    ),
    limit(
      'The large ones together',
      having('type', 'large'),
      { type: 'large', above: '5%', limit: '40%' },
      <>
        {percent('above', 'Those above')}
        {group}
      </>,
    ),
    limit(
      'The largest few together',
      having('type', 'largest'),
      { type: 'largest', count: '5', limit: '50%' },
      <>
        <Entry at={`${at}.count`} as="number" label="How many" />
        {group}
      </>,
    ),
  ];
  return <OneOf at={at} label="Kind of limit" options={options} />;
}

export function Weighting(): ReactNode {
  const caps = usePart('weighting.caps').value;
  const plainCaps = <AsInTheFormat at="weighting" only={['caps', 'excess']} />;
  return (
    <>
      <Section title="Weights">
        <OneOf at="weighting" label="Weighted by" options={BASES} />
        <Entry at="weighting.floor" as="percent" label="Least weight" placeholder="None" />
      </Section>
      <Section
        title="Limits"
        hint="They apply in their order, and none undoes an earlier one. Put securities first, then issuers, then sectors."
      >
        <OneOf at="weighting.limits" label="Capping scheme" options={SCHEMES} />
        <Items at="weighting.limits" noun="limit" fresh={{ type: 'cap', per: 'sector', limit: '30%' }} ordered>
          {(at) => <Limit at={at} />}
        </Items>
      </Section>
      <Section
        title="Plain caps"
        hint="They come before the limits, and can spare the companies that pass some screens."
      >
        {Array.isArray(caps) && caps.length > 0 ? (
          plainCaps
        ) : (
          <div className="col-span-full">
            <Disclosure summary="Show them">
              <div className={GRID}>{plainCaps}</div>
            </Disclosure>
          </div>
        )}
      </Section>
    </>
  );
}
