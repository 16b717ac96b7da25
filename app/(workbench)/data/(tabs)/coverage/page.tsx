import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { Badge } from '@/components/ui/badge';
import { Card } from '@/components/ui/card';
import { Empty } from '@/components/ui/notice';
import { formatDay } from '@/lib/wording/format';
import { viewCoverage } from '@/lib/workbench/views/data/coverage';

export const metadata: Metadata = { title: 'Coverage' };

function Needs({ title, needs }: { title: string; needs: readonly string[] }): ReactNode {
  return (
    <div className="min-w-0 space-y-1.5">
      <h3 className="flex flex-wrap items-center gap-2 font-medium">
        {title}{' '}
        <Badge
          {...(needs.length > 0 ? { label: 'Needs data', tone: 'warning' } : { label: 'Covered', tone: 'good' })}
        />
      </h3>
      {needs.map((need) => (
        <p key={need} className="wrap-anywhere text-muted">
          {need}
        </p>
      ))}
    </div>
  );
}

export default async function CoveragePage(): Promise<ReactNode> {
  const all = await asPerson((actor) => viewCoverage({ actor }));
  if (all.length === 0)
    return (
      <Card>
        <Empty title="There is no index to cover yet" />
      </Card>
    );
  return all.map(({ id, name, workingDay, dayNeeds, review }) => (
    <Card key={id} title={name}>
      <div className="grid gap-4 md:grid-cols-2">
        <Needs title={`The level of ${formatDay(workingDay)}`} needs={dayNeeds} />
        {review && <Needs title={`The selection of ${formatDay(review.selectionDay)}`} needs={review.needs} />}
      </div>
    </Card>
  ));
}
