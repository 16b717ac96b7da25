import Link from 'next/link';
import type { ReactNode } from 'react';
import type {
  FixedExposureRulebook,
  LongShortRulebook,
  OverlayRulebook,
  VolatilityTargetRulebook,
} from '@/lib/engine/rulebook/schema';
import { capitalised, formatDay, formatNumber, formatPercent, listed, plural } from '@/lib/wording/format';
import { indexPath } from '@/lib/wording/paths';
import type { IndexView } from '@/lib/workbench/views/indices/view-index';
import { TimeChart } from '../charts/time-chart';
import { Card } from '../ui/card';
import { Change, Facts, Stats, type Stat } from '../ui/figures';

const feeFacts = ({ fees }: OverlayRulebook): Stat[] =>
  Object.entries(fees).map(([name, fee]) => ({ label: `${capitalised(name)}, a year`, value: formatPercent(fee, 2) }));

function VolatilityTarget({
  view: { workings, liveDate },
  rulebook,
}: {
  view: IndexView;
  rulebook: VolatilityTargetRulebook;
}): ReactNode {
  const days = workings.filter((day) => day.kind === 'volatility-target');
  const { day, exposure, volatilities, underlying, move } = days[days.length - 1];
  return (
    <>
      <Stats
        stats={[
          {
            label: 'Exposure',
            value: formatPercent(exposure, 1),
            note: `At most ${formatPercent(rulebook.maxExposure)}`,
          },
          ...volatilities.map(({ window, volatility }) => ({
            label: `Realised volatility, ${window} days`,
            value: formatPercent(volatility, 2),
            note: `Target ${formatPercent(rulebook.target)}`,
          })),
          { label: 'Underlying', value: formatNumber(underlying, 2), note: formatDay(day) },
        ]}
      />
      <div className="grid gap-4 lg:grid-cols-2">
        <Card
          title="Exposure"
          hint={`The target over the realised volatility of ${plural(rulebook.lag ?? 2, 'calculation day')} before the return that it earns`}
        >
          <TimeChart
            label="Exposure"
            series={['Exposure']}
            points={days.map((each) => [each.day, Number(each.exposure)])}
            percent
            decimals={1}
            liveDate={liveDate}
            height={200}
            reference={{ value: Number(rulebook.maxExposure), label: 'Most allowed' }}
          />
        </Card>
        <Card title="Realised volatility" hint="Of the underlying; the largest of the windows counts">
          <TimeChart
            label="Realised volatility"
            series={rulebook.windows.map((window) => `${window} days`)}
            points={days.map((each) => [each.day, ...each.volatilities.map(({ volatility }) => volatility)])}
            reference={{ value: Number(rulebook.target), label: 'Target' }}
            {...{ percent: true, liveDate, height: 200 }}
          />
        </Card>
      </div>
      {move && (
        <Card title={`What moved the level on ${formatDay(day)}`}>
          <Facts
            facts={[
              {
                label: `The underlying's return of ${formatPercent(move.underlyingReturn, 3)}, at an exposure of ${formatPercent(move.exposure, 1)}`,
                value: <Change value={Number(move.underlyingReturn) * Number(move.exposure)} decimals={4} />,
              },
              {
                label: `Financing at ${formatPercent(move.rate, 3)} (${move.series})`,
                value: <Change value={-Number(move.financing)} decimals={4} />,
              },
              {
                label: `Fees: ${listed(Object.entries(rulebook.fees).map(([name, fee]) => `${name} of ${formatPercent(fee)} a year`)) || 'none'}`,
                value: <Change value={-Number(move.fee)} decimals={4} />,
              },
            ]}
          />
        </Card>
      )}
    </>
  );
}

function LongShort({
  view: { workings, liveDate, builtOn, comingResets },
  rulebook,
}: {
  view: IndexView;
  rulebook: LongShortRulebook;
}): ReactNode {
  const days = workings.filter((day) => day.kind === 'long-short');
  const { day, legs, cash, gross, resetDay, move, level } = days[days.length - 1];
  const nameOf = (id: string): string => builtOn.find((each) => each.id === id)?.name ?? id;
  const rebased = (value: string, first: string): number => (100 * Number(value)) / Number(first);
  return (
    <>
      <div className="grid gap-4 md:grid-cols-3">
        {legs.map((leg, i) => (
          <Card
            key={i}
            title={nameOf(leg.name)}
            actions={
              builtOn.some(({ id }) => id === leg.name) && (
                <Link className="link" href={indexPath(leg.name)}>
                  Open
                </Link>
              )
            }
          >
            <Facts
              facts={[
                { label: 'Target weight', value: formatPercent(rulebook.legs[i].weight) },
                { label: `Level on ${formatDay(day)}`, value: formatNumber(leg.level, 2) },
                {
                  label: 'Quantity',
                  value: formatNumber(leg.quantity, 6),
                  note: `Set on ${formatDay(resetDay)}${comingResets[0] ? `; next on ${formatDay(comingResets[0])}` : ''}`,
                },
                { label: 'Points gained since, after financing', value: formatNumber(leg.gain, 4) },
              ]}
            />
          </Card>
        ))}
        <Card title="Cash and fees">
          <Facts
            facts={[
              {
                label: 'Cash level',
                value: formatNumber(cash, 4),
                note: move && `Earning ${formatPercent(move.rate, 3)} (${move.series})`,
              },
              { label: 'Gross level, before fees', value: formatNumber(gross, 4) },
              ...feeFacts(rulebook),
              {
                label: 'Fees since the start',
                value: <Change value={rebased(level, rulebook.start.level) / Number(gross) - 1} />,
              },
            ]}
          />
        </Card>
      </div>
      <Card title="The legs and cash" hint="Each from 100 at the start">
        <TimeChart
          label="The legs and cash"
          series={[...legs.map(({ name }) => nameOf(name)), 'Cash']}
          points={days.map((each) => [
            each.day,
            ...each.legs.map((leg, i) => rebased(leg.level, days[0].legs[i].level)),
            Number(each.cash),
          ])}
          liveDate={liveDate}
          height={240}
        />
      </Card>
    </>
  );
}

function FixedExposure({
  view: { workings, liveDate },
  rulebook,
}: {
  view: IndexView;
  rulebook: FixedExposureRulebook;
}): ReactNode {
  const days = workings.filter((day) => day.kind === 'fixed-exposure');
  const [first, { day, underlying, move }] = [days[0], days[days.length - 1]];
  const rebased = (value = '1', base = '1'): number => (100 * Number(value)) / Number(base);
  return (
    <>
      <Stats
        stats={[
          { label: 'Exposure', value: formatPercent(rulebook.exposure), note: 'Reset every day' },
          ...(underlying
            ? [
                {
                  label: `Underlying, in ${rulebook.currency}`,
                  value: formatNumber(underlying, 2),
                  note: `Its level of ${formatDay(day)}, at that day's rate`,
                },
              ]
            : []),
          ...(move?.series ? [{ label: 'Interest rate', value: formatPercent(move.rate, 3), note: move.series }] : []),
          ...(rulebook.points
            ? [{ label: 'Decrement, a year', value: `${formatNumber(rulebook.points)} points` }]
            : []),
          ...feeFacts(rulebook),
        ]}
      />
      <div className="grid items-start gap-4 lg:grid-cols-[1fr_24rem]">
        <Card title={underlying ? 'The index and its underlying' : 'The index'} hint="Each from 100 at the start">
          <TimeChart
            label="The index and its underlying"
            series={underlying ? ['Index', 'Underlying'] : ['Index']}
            liveDate={liveDate}
            height={240}
            points={days.map((each) => [
              each.day,
              rebased(each.level, first.level),
              ...(underlying ? [rebased(each.underlying, first.underlying)] : []),
            ])}
          />
        </Card>
        {move && (
          <Card title={`What moved the level on ${formatDay(day)}`}>
            <Facts
              facts={[
                ...(underlying
                  ? [
                      {
                        label: `The underlying's return of ${formatPercent(move.underlyingReturn, 3)}, at the exposure`,
                        value: <Change value={Number(move.underlyingReturn) * Number(move.exposure)} decimals={4} />,
                      },
                    ]
                  : []),
                { label: 'Interest', value: <Change value={move.interest} decimals={4} /> },
                { label: 'Fees', value: <Change value={-Number(move.fee)} decimals={4} /> },
                ...(rulebook.points
                  ? [{ label: 'Decrement, in points', value: formatNumber(-Number(move.points), 4) }]
                  : []),
              ]}
            />
          </Card>
        )}
      </div>
    </>
  );
}

/** How an overlay's level comes about. */
export function OverlayWorkings({ view }: { view: IndexView }): ReactNode {
  const { rulebook, workings } = view;
  if (workings.length === 0) return null;
  if (rulebook.kind === 'volatility-target') return <VolatilityTarget view={view} rulebook={rulebook} />;
  if (rulebook.kind === 'fixed-exposure') return <FixedExposure view={view} rulebook={rulebook} />;
  return rulebook.kind === 'long-short' && <LongShort view={view} rulebook={rulebook} />;
}
