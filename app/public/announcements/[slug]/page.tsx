import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { orRefused } from '@/app/_lib/guarded';
import { AnnouncementText } from '@/components/announcement/announcement-text';
import { PageHeader } from '@/components/ui/page-header';
import { formatMoment } from '@/lib/wording/format';
import { viewPublication } from '@/lib/workbench/public-site';

export const metadata: Metadata = { title: 'Announcement' };

export default async function PublicAnnouncementPage({
  params,
}: {
  params: Promise<{ slug: string }>;
}): Promise<ReactNode> {
  const { title, at, text, facts } = await orRefused(viewPublication({ slug: (await params).slug }));
  return (
    <>
      <PageHeader title={title} back={{ href: '/public', label: 'All announcements' }}>
        Published on {formatMoment(at)}
      </PageHeader>
      <AnnouncementText text={text} facts={facts} />
    </>
  );
}
