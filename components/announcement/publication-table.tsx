import Link from 'next/link';
import type { ReactNode } from 'react';
import { crossReferences } from '@/lib/wording/announcements/cross-references';
import { announcementTitle } from '@/lib/wording/announcements/layout';
import { publicAnnouncementPath } from '@/lib/wording/paths';
import type { PublishedAnnouncement } from '@/lib/workbench/views/public/publications';
import type { Column, Row } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';

const COLUMNS: Column[] = [
  { key: 'title', header: 'Announcement', kind: 'prose' },
  { key: 'effective', header: 'Effective', kind: 'day' },
  { key: 'at', header: 'Published', kind: 'moment', minor: true },
];

/** `more` is where the rest can be searched. */
export function PublicationTable({
  publications,
  more,
  empty = 'Nothing has been announced yet',
}: {
  publications: readonly PublishedAnnouncement[];
  more?: string;
  empty?: string;
}): ReactNode {
  const rows = publications.map(({ slug, at, facts, ...amended }): Row => ({
    id: slug,
    cells: {
      title: {
        value: announcementTitle(facts),
        href: publicAnnouncementPath(slug),
        marks: crossReferences({ facts, ...amended }).flatMap(({ mark }) =>
          mark ? { label: mark, tone: 'warning' } : [],
        ),
      },
      effective: facts.effectiveDay,
      at,
    },
  }));
  return (
    <Card
      title={more && 'Latest announcements'}
      actions={
        more && (
          <Link href={more} className="link py-1">
            Search all
          </Link>
        )
      }
      flush
    >
      <DataTable name="announcements" label="announcements" columns={COLUMNS} rows={rows} empty={empty} />
    </Card>
  );
}
