import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { NoticeEditor } from '@/components/announcement/notice-editor';
import { PageHeader } from '@/components/ui/page-header';
import { viewNoticeForm } from '@/lib/workbench/views/proposals/view-announcements';

export const metadata: Metadata = { title: 'Write a notice' };

export default async function NoticePage(): Promise<ReactNode> {
  const indices = await asPerson((actor) => viewNoticeForm({ actor }));
  return (
    <>
      <PageHeader title="Write a notice" back={{ href: '/announcements', label: 'Announcements' }}>
        For anything that no decision announces. A second person approves it.
      </PageHeader>
      <NoticeEditor indices={indices} today={new Date().toISOString().slice(0, 10)} />
    </>
  );
}
