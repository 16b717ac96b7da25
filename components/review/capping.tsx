import type { ReactNode } from 'react';
import { formatPercent, listed, plural } from '@/lib/wording/format';
import type { WeightsView } from '@/lib/workbench/views/reviews/view-weights';
import type { WeightLine } from '@/lib/workbench/views/reviews/weights';
import { WeightChart } from '../charts/weight-chart';
import { Card } from '../ui/card';

const BARS = 40;

/** What the caps do: before and after as a chart, and pass by pass in words. */
export function Capping({
  lines,
  passes,
  rulebook,
}: Pick<WeightsView, 'passes' | 'rulebook'> & { lines: readonly WeightLine[] }): ReactNode {
  const selected = lines.filter(({ move }) => move !== 'drop');
  const caps = [...new Set(selected.flatMap(({ limit }) => limit ?? []))];
  const bars = selected
    .slice(0, BARS)
    .map(({ id, name, raw, weight }) => ({ id, name, raw: Number(raw), weight: Number(weight) }));
  const how = rulebook.kind === 'basket' && rulebook.weighting.excess === 'equal' ? 'in equal parts' : 'in proportion';
  return (
    <div className="grid gap-4 xl:grid-cols-[1fr_20rem]">
      <Card
        title="Before and after the cap"
        hint={selected.length > BARS ? `The ${BARS} largest of ${selected.length}` : undefined}
      >
        <WeightChart bars={bars} caps={caps} />
      </Card>
      <Card title="Capping, pass by pass">
        {passes.length === 0 && (
          <p className="text-muted">
            {caps.length > 0 ? 'No weight is above its cap.' : 'No cap applies to these companies.'}
          </p>
        )}
        <ol className="space-y-3">
          {passes.map(({ names, excess }, i) => (
            <li key={i}>
              <p className="font-medium">
                Pass {i + 1}: {plural(names.length, 'company', 'companies')} cut to the cap
              </p>
              <p className="text-muted">
                {listed(names)}. The excess of {formatPercent(excess, 3)} goes to the others {how}.
              </p>
            </li>
          ))}
        </ol>
      </Card>
    </div>
  );
}
