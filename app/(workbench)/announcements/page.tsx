import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { asPerson } from '@/app/_lib/guarded';
import { statusCell, type Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { announcementPath, DOCUMENTS_PATH, publicAnnouncementPath } from '@/lib/wording/paths';
import { may } from '@/lib/workbench/base/access';
import { listAnnouncements } from '@/lib/workbench/views/proposals/view-announcements';

export const metadata: Metadata = { title: 'Announcements' };

const COLUMNS: Column[] = [
  { key: 'title', header: 'Announcement', kind: 'prose' },
  { key: 'effective', header: 'Effective', kind: 'day', minor: true },
  { key: 'status', header: 'Status', kind: 'status' },
];

export default async function AnnouncementsPage(): Promise<ReactNode> {
  const rows = (await asPerson((actor) => listAnnouncements({ actor }))).map(
    ({ slug, title, effectiveDay, status, inside }) => ({
      id: slug,
      tags: [status === 'published' ? 'published' : 'open'],
      cells: {
        title: { value: title, href: (inside ? announcementPath : publicAnnouncementPath)(slug) },
        effective: effectiveDay,
        status: statusCell(PROPOSAL_STATUS[status]),
      },
    }),
  );
  const filters = [
    { tag: 'open', label: 'Not yet public' },
    { tag: 'published', label: 'Published' },
  ];
  return (
    <>
      <PageHeader
        title="Announcements"
        actions={
          may(await requirePerson(), 'propose') && (
            <>
              <LinkButton href={DOCUMENTS_PATH} prefetch={false}>
                Documents
              </LinkButton>
              <LinkButton href="/announcements/new">Write a notice</LinkButton>
            </>
          )
        }
      >
        Each approved decision on an index drafts its own. A second person approves the text, and then it can be
        published.
      </PageHeader>
      <Card flush>
        <DataTable
          name="announcements"
          label="announcements"
          columns={COLUMNS}
          rows={rows}
          filters={filters}
          empty="There are none yet"
        />
      </Card>
    </>
  );
}
