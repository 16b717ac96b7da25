'use client';

import type { ReactNode } from 'react';
import { Checkbox } from '@/components/ui/field';
import { Choice, Entry, Fault, having, Items, OneOf, Optional, Section, type Alternative } from '../controls';
import { usePart } from '../editing';
import { GroupingField, MeasureField } from '../measure-field';
import { AsInTheFormat } from '../shape-fields';
import { isFields, type Typed } from '../yaml-draft';

const RANK = 'selection.rank';
const PICK = 'selection.pick';

const rankBy = (by: string, label: string, fresh: Record<string, Typed> = {}, fields?: ReactNode): Alternative => ({
  label,
  fits: having('by', by),
  fresh: ({ ties }) => ({ by, ...fresh, ties }),
  fields,
});

const RANKS = [
  rankBy('free-float-cap', 'Free-float cap'),
  rankBy('market-cap', 'Market cap'),
  rankBy('issuer-market-cap', "The company's market cap"),
  rankBy('theme-score', 'Theme score'),
  rankBy(
    'measure',
    'Another measure',
    { of: { dividendYield: { months: '12' } } },
    <>
      <MeasureField at={`${RANK}.of`} label="Measure" />
      <Choice
        at={`${RANK}.order`}
        label="The best are"
        options={[
          ['', 'The highest'],
          ['lowest', 'The lowest'],
        ]}
      />
    </>,
  ),
  rankBy(
    'factors',
    'Factors from company reports',
    { factors: {} },
    <AsInTheFormat at={RANK} only={['factors', 'tilt']} />,
  ),
];

const pickBy = (key: string, label: string, fresh: Typed, fields: ReactNode): Alternative => ({
  label,
  fits: having(key),
  fresh: ({ maxPer, perCategory }) => ({ [key]: fresh, maxPer, perCategory }),
  fields,
});

const LEAST = <Entry at={`${PICK}.minCount`} as="number" label="At least so many" />;

function RankBuffer(): ReactNode {
  const count = Number(usePart(`${PICK}.count`).text) || 50;
  return (
    <Optional
      at={`${PICK}.buffer`}
      label="A buffer keeps current components near the line"
      fresh={{ always: String(Math.floor(count * 0.8)), keepUpTo: String(Math.ceil(count * 1.2)) }}
    >
      <Entry at={`${PICK}.buffer.always`} as="number" label="Always in, up to rank" />
      <Entry at={`${PICK}.buffer.keepUpTo`} as="number" label="A component stays up to rank" />
    </Optional>
  );
}

const PICKS: Alternative[] = [
  pickBy(
    'count',
    'A number of them',
    '50',
    <>
      <Entry at={`${PICK}.count`} as="number" label="Number of components" blank="" />
      <RankBuffer />
    </>,
  ),
  pickBy(
    'share',
    'A share of them',
    '20%',
    <>
      <Entry at={`${PICK}.share`} as="percent" label="Share" blank="" />
      {LEAST}
      <RankBuffer />
    </>,
  ),
  pickBy(
    'coverage',
    'Enough to cover a share of the market',
    { of: 'free-float-cap', target: '85%' },
    <>
      <MeasureField at={`${PICK}.coverage.of`} label="Coverage of" />
      <Entry at={`${PICK}.coverage.target`} as="percent" label="Target" />
      {LEAST}
      <Entry at={`${PICK}.coverage.always`} as="percent" label="Always in, up to" placeholder="The target" />
      <Entry at={`${PICK}.coverage.keepUpTo`} as="percent" label="A component stays up to" placeholder="The target" />
      <Fault at={`${PICK}.coverage`} />
    </>,
  ),
  { label: 'All of them', fits: () => true, fresh: ({ maxPer }) => maxPer && { maxPer } },
];

export function Selection(): ReactNode {
  const { value, put } = usePart('selection');
  const { rank, pick, ...others } = isFields(value) ? value : {};
  const hasTheme = JSON.stringify(others.screens ?? []).includes('"theme"');
  return (
    <>
      <Section title="Ranking">
        <div className="col-span-full">
          <Checkbox
            label="Rank the pool, and select the best"
            checked={rank !== undefined}
            onChange={({ target }) =>
              put(
                target.checked ? { ...others, rank: { by: 'free-float-cap' }, pick: pick ?? { count: '50' } } : others,
              )
            }
          />
        </div>
        {rank !== undefined && (
          <>
            <OneOf at={RANK} label="Ranked by" options={RANKS} />
            <Items at={`${RANK}.ties`} noun="tie-break" fresh="market-cap" ordered>
              {(at) => <MeasureField at={at} label="The higher" />}
            </Items>
          </>
        )}
      </Section>
      {rank !== undefined && (
        <Section title="How many">
          <OneOf at={PICK} label="Select" options={PICKS} />
          <Optional
            at={`${PICK}.maxPer`}
            label="No more than so many from one group"
            fresh={{ per: 'sector', count: '10' }}
          >
            <GroupingField at={`${PICK}.maxPer.per`} label="Per" withSecurity={false} />
            <Entry at={`${PICK}.maxPer.count`} as="number" label="At most" />
          </Optional>
          {hasTheme && (
            <Entry
              at={`${PICK}.perCategory`}
              many
              label="In each of these theme categories"
              hint="Leave it empty for one ranking"
            />
          )}
        </Section>
      )}
      <Section title="Before the ranking">
        <Optional
          at="selection.volatility"
          label="Keep only the calmer deciles"
          fresh={{ windows: ['63', '252'], minDecile: '3' }}
        >
          <Entry at="selection.volatility.windows" as="number" many label="Volatility over days" />
          <Entry
            at="selection.volatility.minDecile"
            as="number"
            label="Lowest decile that stays"
            hint="10 is the calmest"
          />
        </Optional>
      </Section>
    </>
  );
}
