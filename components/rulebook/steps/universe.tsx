'use client';

import type { ReactNode } from 'react';
import { Choice } from '@/components/rulebook/controls';
import { valueAt } from '@/components/rulebook/editing';
import { exposureFields } from '@/lib/themes/exposure';
import { Entry, having, Items, OneOf, Optional, Section, Ticks, type Alternative } from '../controls';
import { useEditing, usePart } from '../editing';
import { MeasureField, notationOf, WindowField } from '../measure-field';
import { asText, type Typed } from '../yaml-draft';

function MeasureScreen({ at, shareFields }: { at: string; shareFields?: string[] }): ReactNode {
  const { value } = usePart(`${at}.of`);
  const as = shareFields ? 'percent' : notationOf(value);
  return (
    <>
      {shareFields ? (
        <Choice at={`${at}.of.field`} label="Share" options={shareFields.map((field) => [field, field])} />
      ) : (
        <MeasureField at={`${at}.of`} label="Measure" />
      )}
      <Entry at={`${at}.min`} as={as} label="At least" className="sm:col-start-1" />
      <Entry at={`${at}.max`} as={as} label="At most" />
      <Entry at={`${at}.minCurrent`} as={as} label="A current component: at least" placeholder="The same" />
      <Entry at={`${at}.maxCurrent`} as={as} label="A current component: at most" placeholder="The same" />
    </>
  );
}

function SizeScreen({ at }: { at: string }): ReactNode {
  const isStrict = usePart(`${at}.above`).value !== undefined;
  return (
    <>
      <Entry
        at={`${at}.${isStrict ? 'above' : 'min'}`}
        as="number"
        label={isStrict ? 'Above' : 'At least'}
        blank=""
        hint="In the index currency, such as 250m"
      />
      <Entry at={`${at}.minCurrent`} as="number" label="A current component: at least" placeholder="The same" />
    </>
  );
}

function FieldScreen({ at }: { at: string }): ReactNode {
  const { texts } = useEditing().data;
  const { text } = usePart(`${at}.field`);
  const values = Object.hasOwn(texts, text) ? texts[text] : [];
  const among = (key: string, label: string): ReactNode =>
    values.length > 0 ? (
      <Ticks at={`${at}.${key}`} label={label} options={values.map((value) => [value, value])} read={asText} />
    ) : (
      <Entry at={`${at}.${key}`} many label={label} hint="With commas between" />
    );
  return (
    <>
      <Entry at={`${at}.field`} label="Field" offers={Object.keys(texts)} />
      {among('in', 'Only these')}
      {among('notIn', 'Not these')}
    </>
  );
}

function Screen({ at }: { at: string }): ReactNode {
  const {
    data: { themes, lists },
    tree,
  } = useEditing();
  const screens = valueAt(tree, ['selection', 'screens']);
  const own = (Array.isArray(screens) ? screens : [])
    .map((each) => valueAt(each, ['theme']))
    .find((id) => typeof id === 'string');
  const shareFields = themes.map((id) => exposureFields(id).share);
  const screen = (type: string, label: string, fresh: Record<string, Typed> = {}, fields?: ReactNode): Alternative => ({
    label,
    fits: having('type', type),
    fresh: { type, ...fresh },
    fields,
  });
  const places = 'Codes such as DE, or a group such as developed';
  const options = [
    screen('market-cap', 'Market cap', { min: '250000000' }, <SizeScreen at={at} />),
    screen('free-float-cap', 'Free-float cap', { min: '250000000' }, <SizeScreen at={at} />),
    screen(
      'adv',
      'Liquidity (ADV)',
      { window: { months: '3' }, min: '1000000' },
      <>
        <WindowField at={`${at}.window`} />
        <SizeScreen at={at} />
      </>,
    ),
    {
      ...screen(
        'measure',
        'Revenue share in a theme',
        { of: { field: exposureFields(own ?? themes[0]).share }, min: '25%' },
        <MeasureScreen at={at} shareFields={shareFields} />,
      ),
      fits: (value: Typed) => shareFields.includes(String(valueAt(value, ['of', 'field']))),
    },
    screen(
      'measure',
      'Yield, volatility, momentum or a score',
      { of: { dividendYield: { months: '12' } }, min: '2%' },
      <MeasureScreen at={at} />,
    ),
    screen('field', 'Sector, or a field of your own', { field: 'sector' }, <FieldScreen at={at} />),
    screen(
      'country',
      'Country of listing',
      { in: ['developed'] },
      <>
        <Entry at={`${at}.in`} many label="Only in" hint={places} />
        <Entry at={`${at}.notIn`} many label="Not in" />
      </>,
    ),
    screen(
      'currency',
      'Quote currency',
      { in: ['EUR'] },
      <Entry at={`${at}.in`} many label="One of" hint="Codes such as EUR" />,
    ),
    screen(
      'theme',
      'Relevant to a theme',
      { theme: asText(themes.at(0) ?? '') },
      <Entry at={`${at}.theme`} label="Theme" offers={themes} />,
    ),
    screen(
      'list',
      'Member of a parent list',
      { list: asText(lists.at(0) ?? '') },
      <Entry at={`${at}.list`} label="List" offers={lists} />,
    ),
    screen(
      'history',
      'Trading history',
      { days: '60' },
      <Entry at={`${at}.days`} as="number" label="Calculation days since its first close" />,
    ),
    screen('primary-listing', 'Primary listing'),
    screen('regulated-exchange', 'On a regulated exchange'),
    screen('unrestricted', 'Free of trading restrictions'),
  ];
  return <OneOf at={at} label="Goes by" options={options} />;
}

export function Universe(): ReactNode {
  return (
    <>
      <Section
        title="Screens"
        hint="The pool is every security with a share count and a recent close that passes them all."
      >
        <Items at="selection.screens" noun="screen" fresh={{ type: 'market-cap', min: '250000000' }}>
          {(at) => <Screen at={at} />}
        </Items>
      </Section>
      <Section title="Share classes">
        <Optional at="selection.onePerIssuer" label="One line for each company" fresh={{ adv: { months: '3' } }}>
          <MeasureField at="selection.onePerIssuer" label="The line with the highest" />
        </Optional>
      </Section>
    </>
  );
}
