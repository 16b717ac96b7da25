import type { ReactNode } from 'react';
import { TimeChart } from '@/components/charts/time-chart';
import type { Cell, Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { Stats } from '@/components/ui/figures';
import { Answer, Live, LiveForm } from '@/components/ui/live-form';
import { Notice } from '@/components/ui/notice';
import { Picker } from '@/components/ui/picker';
import { formatDay, formatNumber, formatPercent, MONTH_NAMES } from '@/lib/wording/format';
import { variantName } from '@/lib/wording/rulebook';
import type { Performance } from '@/lib/workbench/record/indices/performance';
import type { ComparisonView, IndexComparison } from '@/lib/workbench/views/indices/comparison';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';

const cell = (period?: { value?: number; backTested: boolean }): Cell => ({
  value: period?.value,
  footnote: period?.backTested,
});

const BACK_TESTED = '* Partly or wholly back-tested.';

/** A row for each year, with its months. */
export function CalendarReturns({ facts: { years, variant, rulebook } }: { facts: IndexFacts }): ReactNode {
  const months = MONTH_NAMES.map((name) => name.slice(0, 3));
  const columns: Column[] = [
    { key: 'year', header: 'Year', kind: 'text' },
    { key: 'whole', header: 'Return', kind: 'change', main: true },
    ...months.map((header): Column => ({ key: header, header, kind: 'change', decimals: 1 })),
  ];
  const rows = years.map((year) => ({
    id: String(year.year),
    cells: {
      year: year.label,
      whole: cell(year),
      ...Object.fromEntries(months.map((name, i) => [name, cell(year.months[i])])),
    },
  }));
  return (
    <Card title="Yearly and monthly returns" hint={`${variantName(rulebook, variant)}. ${BACK_TESTED}`} flush>
      <DataTable name="returns" label="returns" columns={columns} rows={rows} empty="There are no returns yet" />
    </Card>
  );
}

function Compared({ own, comparison }: { own: string; comparison: IndexComparison }): ReactNode {
  const { name, points, performances, years, correlation, trackingError, liveDate, cautions } = comparison;
  const columns: Column[] = [
    { key: 'period', header: 'Return' },
    { key: 'own', header: own, kind: 'change' },
    { key: 'other', header: name, kind: 'change' },
    { key: 'apart', header: 'Difference', kind: 'change' },
  ];
  const [mine, theirs] = performances.map(({ returns }, i) => [...returns.slice(1), ...years[i]]);
  const rows = mine.flatMap(({ label, value }, i) =>
    value === undefined
      ? []
      : {
          id: label,
          cells: { period: label, own: cell(mine[i]), other: cell(theirs[i]), apart: value - (theirs[i].value ?? 0) },
        },
  );
  const pair = (of: (each: Performance) => number | undefined): string =>
    performances
      .map(of)
      .map((value) => (value === undefined ? '–' : formatPercent(value, 1)))
      .join(' / ');
  return (
    <>
      {cautions.length > 0 && <Notice tone="warning">{cautions.join('\n')}</Notice>}
      <Card title={`Both from 100 on ${formatDay(points[0][0])}`}>
        <TimeChart label="Comparison" series={[own, name]} points={points} liveDate={liveDate} />
      </Card>
      <Stats
        stats={[
          {
            label: 'Correlation',
            value: correlation === undefined ? '–' : formatNumber(correlation, 2),
            meaning: 'Of their returns from each shared day to the next.',
          },
          {
            label: 'Tracking error',
            value: trackingError === undefined ? '–' : formatPercent(trackingError, 1),
            meaning: 'The volatility, for a year, of the difference between their returns.',
          },
          { label: 'Largest drawdown', value: pair(({ drawdown }) => drawdown.value), note: 'This index / the other' },
        ]}
      />
      <Card title="Side by side" hint={`On the days that both have. ${BACK_TESTED}`} flush>
        <DataTable name="comparison" label="the comparison" columns={columns} rows={rows} />
      </Card>
    </>
  );
}

export function Returns({
  facts,
  view: { choices, comparison, problem },
  against,
}: {
  facts: IndexFacts;
  view: ComparisonView;
  against?: string;
}): ReactNode {
  return (
    <Live>
      <CalendarReturns facts={facts} />
      {choices.length > 0 && (
        <Card className="print:hidden">
          <LiveForm>
            <input type="hidden" name="tab" value="returns" />
            <input type="hidden" name="variant" value={facts.variant} />
            <Picker
              label="Compare with"
              name="against"
              options={choices}
              chosen={against}
              placeholder="Its name"
              className="max-w-md"
            />
          </LiveForm>
        </Card>
      )}
      <Answer>
        {problem && (
          <Notice tone="warning" role="alert">
            {problem}
          </Notice>
        )}
        {comparison && <Compared own={`${facts.rulebook.name}, ${facts.variant}`} comparison={comparison} />}
      </Answer>
    </Live>
  );
}
