import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import Link from 'next/link';
import { asPerson } from '@/app/_lib/guarded';
import { publishAction, submitAnnouncementAction } from '@/app/actions/announcements';
import { AnnouncementText } from '@/components/announcement/announcement-text';
import { Comments, VoteCard } from '@/components/proposal/proposal-panel';
import { Badge } from '@/components/ui/badge';
import { Card } from '@/components/ui/card';
import { TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { formatMoment } from '@/lib/wording/format';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { publicAnnouncementPath } from '@/lib/wording/paths';
import { viewAnnouncement } from '@/lib/workbench/announcements/announcements';

export const metadata: Metadata = { title: 'Announcement' };

export default async function AnnouncementPage({ params }: { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  const { slug } = await params;
  const { text, facts, proposal, mayPublish, publishedAt } = await asPerson((actor) =>
    viewAnnouncement({ actor, slug }),
  );
  const editable = proposal.mayPropose && ['draft', 'rejected', 'withdrawn'].includes(proposal.status);
  return (
    <>
      <PageHeader
        title={proposal.title}
        back={{ href: '/announcements', label: 'Announcements' }}
        status={<Badge {...PROPOSAL_STATUS[proposal.status]} />}
      />
      {publishedAt ? (
        <Notice tone="good">
          Published on {formatMoment(publishedAt)}.{' '}
          <Link className="link" href={publicAnnouncementPath(slug)}>
            See it on the public site
          </Link>
        </Notice>
      ) : (
        <Notice tone="warning">This is not public yet, and it is price-sensitive.</Notice>
      )}
      <div className="grid items-start gap-4 lg:grid-cols-[23rem_1fr]">
        <div className="min-w-0 space-y-4">
          {editable && (
            <Card title="The text" hint="The figures come from the decision, and cannot be edited.">
              <Form action={submitAnnouncementAction} values={{ slug }}>
                <TextArea label="Opening text" name="text" rows={8} required defaultValue={text} />
                <Submit className="w-full">Submit for approval</Submit>
              </Form>
            </Card>
          )}
          {mayPublish && (
            <Card title="Publish" hint="What is published is permanent.">
              <Form action={publishAction} values={{ slug }}>
                <Submit className="w-full">Publish now</Submit>
              </Form>
            </Card>
          )}
          <VoteCard proposal={proposal} title="Approval" />
          <Comments proposal={proposal} />
        </div>
        <AnnouncementText text={text} facts={facts} />
      </div>
    </>
  );
}
