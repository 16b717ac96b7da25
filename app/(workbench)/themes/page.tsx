import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { asPerson } from '@/app/_lib/guarded';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { WaitingVersions } from '@/components/themes/theme-header';
import { LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import { listed } from '@/lib/wording/format';
import { themePath, verdictsPath } from '@/lib/wording/paths';
import { may } from '@/lib/workbench/base/access';
import { listThemes } from '@/lib/workbench/views/themes/view-themes';

export const metadata: Metadata = { title: 'Themes' };

const COLUMNS: Column[] = [
  { key: 'name', header: 'Theme' },
  { key: 'version', header: 'Version' },
  { key: 'relevant', header: 'Judged relevant', kind: 'number', main: true },
  { key: 'indices', header: 'Indices on it', kind: 'prose' },
];

export default async function ThemesPage(): Promise<ReactNode> {
  const { themes, waiting } = await asPerson((actor) => listThemes({ actor }));
  const create = may(await requirePerson(), 'assess relevance') && (
    <LinkButton look="primary" href="/themes/new">
      New theme
    </LinkButton>
  );
  return (
    <>
      <PageHeader title="Themes" actions={create}>
        A theme finds candidates by what they do. Its verdicts are signed off once, and count for every index on it.
      </PageHeader>
      <WaitingVersions waiting={waiting} />
      <Card flush>
        <DataTable
          name="themes"
          label="themes"
          columns={COLUMNS}
          rows={themes.map(({ id, name, version, isShipped, relevant, indices }) => ({
            id,
            cells: {
              name: { value: name, href: themePath(id) },
              version: version ? `${version}${isShipped ? ', as shipped' : ''}` : 'No phrases yet',
              relevant: { value: relevant, href: verdictsPath(id) },
              indices: listed(indices.map((index) => index.name)) || undefined,
            },
          }))}
          empty="There is no theme"
        />
      </Card>
    </>
  );
}
