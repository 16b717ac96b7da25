'use client';

import type { ReactNode } from 'react';
import type { Labelled } from '@/components/ui/field';
import { Entry, having, Items, OneOf, type Alternative } from './controls';
import { useEditing } from './editing';
import type { Notation } from './notations';
import { asText, isFields, type Typed } from './yaml-draft';

const plain = (value: string, label: string): Alternative => ({ label, fits: (own) => own === value, fresh: value });

/** How the bounds of a measure are typed. */
export const notationOf = (measure: Typed): Notation =>
  isFields(measure) && ['volatility', 'momentum', 'dividendYield'].some((key) => key in measure) ? 'percent' : 'number';

export function WindowField({ at }: { at: string }): ReactNode {
  const unit = (key: string, label: string, fresh: string): Alternative => ({
    label,
    fits: having(key),
    fresh: { [key]: fresh },
    fields: <Entry at={`${at}.${key}`} as="number" label={label} blank="" />,
  });
  return (
    <OneOf
      at={at}
      label="Averaged over"
      options={[unit('months', 'Months', '3'), unit('days', 'Calculation days', '60')]}
    />
  );
}

/** The one way to choose a figure: for a screen, a rank, a tie or a weight. */
export function MeasureField({ at, ...labelled }: Labelled & { at: string }): ReactNode {
  const { scores } = useEditing().data;
  const made = (key: string, label: string, fresh: Typed, fields: ReactNode): Alternative => ({
    label,
    fits: having(key),
    fresh: { [key]: fresh },
    fields,
  });
  const count = (path: string, label: string, blank?: string): ReactNode => (
    <Entry at={`${at}.${path}`} as="number" label={label} blank={blank} />
  );
  const options = [
    plain('market-cap', 'Market cap'),
    plain('free-float-cap', 'Free-float cap'),
    plain('issuer-market-cap', "The company's market cap, over all its lines"),
    plain('price', 'Price'),
    made('adv', 'Daily value traded (ADV)', { months: '3' }, <WindowField at={`${at}.adv`} />),
    made('dividendYield', 'Dividend yield', { months: '12' }, count('dividendYield.months', 'Over months', '')),
    made('volatility', 'Volatility', { days: '126' }, count('volatility.days', 'Over days', '')),
    made(
      'momentum',
      'Momentum',
      { months: '12', skip: '1' },
      <>
        {count('momentum.months', 'Over months', '')}
        {count('momentum.skip', 'Latest months that do not count')}
      </>,
    ),
    plain('theme-score', 'Theme score'),
    made(
      'field',
      'A score of your own',
      asText(scores.at(0) ?? 'esg'),
      <Entry at={`${at}.field`} label="Field" offers={scores} blank="" hint="From the fields table" />,
    ),
    made(
      'inverse',
      'One over a measure',
      { volatility: { days: '126' } },
      <MeasureField at={`${at}.inverse`} label="One over" />,
    ),
    made(
      'product',
      'Several measures multiplied',
      ['free-float-cap', 'price'],
      <Items at={`${at}.product`} noun="factor" fresh="price">
        {(item) => <MeasureField at={item} label="Measure" />}
      </Items>,
    ),
  ];
  return <OneOf at={at} {...labelled} options={options} />;
}

export function GroupingField({
  at,
  label,
  withSecurity = true,
}: Labelled & { at: string; withSecurity?: boolean }): ReactNode {
  const offers = Object.keys(useEditing().data.texts).filter((name) => name !== 'sector');
  const options: Alternative[] = [
    ...(withSecurity
      ? [{ label: 'Security', fits: (own: Typed) => (own ?? 'security') === 'security', fresh: undefined }]
      : []),
    plain('issuer', 'Issuer'),
    plain('sector', 'Sector'),
    plain('country', 'Country'),
    {
      label: 'A field of your own',
      fits: having('field'),
      fresh: { field: asText(offers.at(0) ?? 'industry') },
      fields: <Entry at={`${at}.field`} label="Field" offers={offers} blank="" />,
    },
  ];
  return <OneOf {...{ at, label, options }} />;
}
