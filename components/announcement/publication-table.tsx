import type { ReactNode } from 'react';
import { compareText } from '@/lib/engine/collections';
import { publicAnnouncementPath } from '@/lib/wording/paths';
import type { PublishedAnnouncement } from '@/lib/workbench/public-site';
import type { Column } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';

const COLUMNS: Column[] = [
  { key: 'title', header: 'Announcement', kind: 'prose' },
  { key: 'effective', header: 'Effective', kind: 'day' },
  { key: 'at', header: 'Published', kind: 'moment' },
];

export function PublicationTable({ publications }: { publications: readonly PublishedAnnouncement[] }): ReactNode {
  const rows = publications
    .toSorted((a, b) => compareText(b.facts.effectiveDay, a.facts.effectiveDay))
    .map(({ slug, title, at, facts }) => ({
      id: slug,
      cells: { title: { value: title, href: publicAnnouncementPath(slug) }, effective: facts.effectiveDay, at },
    }));
  return (
    <Card title="Announcements" flush>
      <DataTable
        name="announcements"
        label="announcements"
        columns={COLUMNS}
        rows={rows}
        pageSize={10}
        empty="Nothing has been announced yet"
      />
    </Card>
  );
}
