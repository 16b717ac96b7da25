import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson, dayIn, first, type IndexPageProps } from '@/app/_lib/guarded';
import { IndexHeading } from '@/components/index/index-heading';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Input, Select } from '@/components/ui/field';
import { Change, Stats } from '@/components/ui/figures';
import { variantsOf } from '@/lib/engine/rulebook/family';
import { formatDay, formatNumber } from '@/lib/wording/format';
import { securityPath } from '@/lib/wording/paths';
import { variantName } from '@/lib/wording/rulebook';
import { viewContribution } from '@/lib/workbench/views/indices/view-contribution';
import { viewIndex } from '@/lib/workbench/views/indices/view-index';

export const metadata: Metadata = { title: 'Contribution to return' };

const COLUMNS: Column[] = [
  { key: 'name', header: 'Company' },
  { key: 'sector', header: 'Sector', minor: true },
  { key: 'points', header: 'Index points', kind: 'number', decimals: 4 },
  { key: 'share', header: 'Contribution', kind: 'change', decimals: 3, main: true },
];

export default async function ContributionPage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const { rulebook, variant, liveDate, from, to, lines, rest } = await asPerson((actor) =>
    viewContribution({ actor, indexId, variant: first(query.variant), from: dayIn(query.from), to: dayIn(query.to) }),
  );
  const start = Number(from.level);
  const ends = [from, to].map(({ day, level }) => ({
    label: formatDay(day),
    value: formatNumber(level, rulebook.decimals.level),
    note: day < liveDate ? 'Back-tested' : undefined,
  }));
  const rows = lines.map(({ id, name, sector, points }) => ({
    id,
    cells: { name: { value: name, note: id, href: securityPath(id) }, sector, points, share: points / start },
  }));
  return (
    <>
      <IndexHeading view={await asPerson((actor) => viewIndex({ actor, indexId, variant }))} current="contribution" />
      <Card>
        <form className="flex flex-wrap items-end gap-3">
          <Input label="From the close of" name="from" type="date" defaultValue={from.day} />
          <Input label="To the close of" name="to" type="date" defaultValue={to.day} />
          <Select label="Variant" name="variant" defaultValue={variant}>
            {variantsOf(rulebook).map((each) => (
              <option key={each} value={each}>
                {variantName(rulebook, each)}
              </option>
            ))}
          </Select>
          <Button type="submit" look="primary">
            Show
          </Button>
        </form>
      </Card>
      <Stats
        stats={[
          ...ends,
          { label: 'Return', value: <Change value={Number(to.level) / start - 1} decimals={3} /> },
          {
            label: variant.includes('-') ? 'Of which the currency, costs and rounding' : 'Of which costs and rounding',
            value: <Change value={rest / start} decimals={3} />,
          },
        ]}
      />
      <Card flush>
        <DataTable
          name="contribution"
          label="contributions"
          columns={COLUMNS}
          rows={rows}
          empty="The period has no days"
        />
      </Card>
    </>
  );
}
