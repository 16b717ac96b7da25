import type { ReactNode } from 'react';
import { currencyOfKind } from '@/lib/engine/rulebook/family';
import { formatDay, formatNumber, formatPercent } from '@/lib/wording/format';
import { variantName } from '@/lib/wording/rulebook';
import type { Measure } from '@/lib/workbench/record/indices/performance';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';
import { TimeChart } from '../charts/time-chart';
import { Card } from '../ui/card';
import { Change, Facts } from '../ui/figures';
import { Empty } from '../ui/notice';

const starred = ({ label, backTested }: Measure): string => (backTested ? `${label} *` : label);

/** The level, its chart and its returns, for the workbench and the public site alike. */
export function IndexOverview({ facts, children }: { facts: IndexFacts; children?: ReactNode }): ReactNode {
  const { rulebook, latest, performance, levels, liveDate, variant } = facts;

  if (!latest || !performance)
    return (
      <Card>
        <Empty title="There are no levels yet" />
      </Card>
    );
  const { returns, volatility, drawdown } = performance;

  return (
    <div className="grid gap-4 xl:grid-cols-[1fr_20rem] print:grid-cols-[1fr_20rem]">
      <Card>
        <p className="flex flex-wrap items-baseline gap-x-3">
          <span className="text-3xl font-semibold tracking-tight tabular-nums">
            {formatNumber(latest.level, rulebook.decimals.level)}
          </span>
          <span className="font-medium tabular-nums">
            <Change value={returns[0].value} />
          </span>
          <span className="text-muted">
            {currencyOfKind(rulebook, variant)}, close of {formatDay(latest.day)}
            {latest.day < liveDate && ', back-tested'}
          </span>
        </p>
        {children}
        <TimeChart
          label={`Level of the ${rulebook.name}`}
          series={[variantName(rulebook, variant)]}
          points={levels.map(({ day, level }) => [day, Number(level)])}
          decimals={rulebook.decimals.level}
          liveDate={liveDate}
          ranges
        />
      </Card>
      <Card
        title="Returns and risk"
        hint={`* Reaches back before the live date, ${formatDay(liveDate)}, so it is partly back-tested.`}
      >
        <Facts
          facts={[
            ...returns
              .slice(1)
              .map((measure) => ({ label: starred(measure), value: <Change value={measure.value} /> })),
            {
              label: starred(volatility),
              value: volatility.value === undefined ? '–' : formatPercent(volatility.value, 2),
            },
            {
              label: starred(drawdown),
              value: <Change value={drawdown.value} />,
              note:
                drawdown.value && drawdown.from && drawdown.to
                  ? `${formatDay(drawdown.from)} to ${formatDay(drawdown.to)}`
                  : undefined,
            },
          ]}
        />
      </Card>
    </div>
  );
}
