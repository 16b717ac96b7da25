import type { ReactNode } from 'react';
import { WeightBars } from '@/components/charts/weight-bars';
import { WeightCurve, type CurvePoint } from '@/components/charts/weight-curve';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { Facts } from '@/components/ui/figures';
import { Panels } from '@/components/ui/tabs';
import { dec, sum } from '@/lib/engine/decimal';
import { BARS, barsAmong, describeExcess } from '@/lib/wording/capping';
import { formatChange, formatNumber, plural } from '@/lib/wording/format';
import type { WeightsView } from '@/lib/workbench/views/reviews/view-weights';
import type { WeightLine } from '@/lib/workbench/views/reviews/weights';

const MOST_POINTS = 500;
const TAKERS = 5;

/** Of thousands, the largest and an even sample of the others draw the same curve. */
function curveOf(lines: readonly WeightLine[]): CurvePoint[] {
  const step = Math.ceil(lines.length / MOST_POINTS);
  const short = (weight = '0'): number => Number(Number(weight).toPrecision(5));
  return lines
    .map((line) => ({ line, raw: short(line.raw) }))
    .sort((a, b) => b.raw - a.raw)
    .flatMap(({ line: { name, weight, capped }, raw }, i): CurvePoint[] =>
      i < 100 || i % step === 0 || i === lines.length - 1
        ? [capped ? [i + 1, name, raw, short(weight), short(weight)] : [i + 1, name, raw, short(weight)]]
        : [],
    );
}

const HELD: Column[] = [
  { key: 'name', header: 'Company' },
  { key: 'why', header: 'Why it has this cap', beneath: true },
  { key: 'raw', header: 'Uncapped', kind: 'percent' },
  { key: 'limit', header: 'Its cap', kind: 'percent', main: true },
  { key: 'moved', header: 'Against uncapped', kind: 'change' },
  { key: 'pass', header: 'Reached in pass', kind: 'number', minor: true },
];

/** What the caps do: to whom and why, and where the excess goes. */
export function Capping({
  lines,
  passes,
  excess,
  rulebook,
}: Pick<WeightsView, 'passes' | 'excess' | 'rulebook'> & { lines: readonly WeightLine[] }): ReactNode {
  const selected = lines.filter(({ move }) => move !== 'drop');
  const held = selected.filter(({ capped }) => capped);
  const bars = <WeightBars lines={barsAmong(selected)} />;
  const passOf = new Map(passes.flatMap(({ capped }, i) => capped.map((id) => [id, i + 1])));
  const rest = excess?.takers.slice(TAKERS) ?? [];
  return (
    <>
      <div className="grid items-start gap-4 xl:grid-cols-[1fr_22rem]">
        <Card title="Before and after the cap">
          {selected.length <= BARS ? (
            bars
          ) : (
            <Panels
              label="Chart"
              panels={[
                { value: 'bars', label: held.length > 0 ? 'Largest and capped' : 'Largest', content: bars },
                {
                  value: 'curve',
                  label: `All ${formatNumber(selected.length)}`,
                  content: <WeightCurve json={JSON.stringify(curveOf(selected))} />,
                },
              ]}
            />
          )}
        </Card>
        <Card title="Where the excess went">
          {excess && rulebook.kind === 'basket' ? (
            <>
              <p>{describeExcess(excess, rulebook.weighting)}</p>
              <Facts
                facts={[
                  ...excess.takers
                    .slice(0, TAKERS)
                    .map(({ name, moved }) => ({ label: name, value: formatChange(moved) })),
                  ...(rest.length > 0
                    ? [
                        {
                          label: `${plural(rest.length, 'other')}, together`,
                          value: formatChange(sum(rest.map(({ moved }) => dec(moved)))),
                        },
                      ]
                    : []),
                ]}
              />
            </>
          ) : (
            <p className="text-muted">
              {selected.some(({ limit }) => limit)
                ? 'No weight is above its cap.'
                : 'No cap applies to these companies.'}
            </p>
          )}
        </Card>
      </div>
      {held.length > 0 && (
        <Card
          title="Held at their cap"
          hint={
            passes.length > 1
              ? `In ${passes.length} passes: what one hands on can lift others to their own cap.`
              : undefined
          }
          flush
        >
          <DataTable
            name="capped"
            label="the capped companies"
            columns={HELD}
            rows={held.map(({ id, name, raw = '0', limit, weight, whyCap }) => ({
              id,
              cells: {
                name: { value: name, note: id, opens: 'company' },
                why: whyCap,
                raw,
                limit,
                moved: dec(weight).minus(raw).toFixed(8),
                pass: passOf.get(id),
              },
            }))}
          />
        </Card>
      )}
    </>
  );
}
