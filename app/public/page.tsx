import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { PublicationTable } from '@/components/announcement/publication-table';
import { IndexTable } from '@/components/index/index-table';
import { Card } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import { publicIndexPath } from '@/lib/wording/paths';
import { listPublicIndices } from '@/lib/workbench/views/public/indices';
import { listPublications } from '@/lib/workbench/views/public/publications';

export const metadata: Metadata = { title: 'Indices and announcements' };

export default async function PublicPage(): Promise<ReactNode> {
  return (
    <>
      <PageHeader title="Indices and announcements" />
      <Card title="Indices" flush>
        <IndexTable indices={await listPublicIndices()} pathOf={publicIndexPath} empty="No index is live yet" />
      </Card>
      <PublicationTable publications={await listPublications({ limit: 10 })} more="/public/announcements" />
    </>
  );
}
