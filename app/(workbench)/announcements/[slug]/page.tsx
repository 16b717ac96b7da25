import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { draftErratumAction, submitAnnouncementAction, withdrawAnnouncementAction } from '@/app/actions/announcements';
import { AnnouncementEditor } from '@/components/announcement/announcement-editor';
import { NoticeEditor } from '@/components/announcement/notice-editor';
import { PublishCard } from '@/components/announcement/publish-card';
import { Comments } from '@/components/proposal/comments';
import { VoteCard } from '@/components/proposal/proposal-panel';
import { Differences, StandingNotice, Story } from '@/components/proposal/standing';
import { Badge } from '@/components/ui/badge';
import { LinkButton } from '@/components/ui/button';
import { Card, Disclosure } from '@/components/ui/card';
import { TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Moment } from '@/components/ui/moment';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { announcementPath, publicAnnouncementPath } from '@/lib/wording/paths';
import { isClosed, isEditable } from '@/lib/workbench/record/proposals/status';
import { viewAnnouncement, viewNoticeForm } from '@/lib/workbench/views/proposals/view-announcements';

export const metadata: Metadata = { title: 'Announcement' };

export default async function AnnouncementPage({ params }: { params: Promise<{ slug: string }> }): Promise<ReactNode> {
  const { slug } = await params;
  const view = await asPerson((actor) => viewAnnouncement({ actor, slug }));
  const { texts, facts, proposal, publishedAt, scheduled, warning, erratumSlug, corrections, indexId, stamps } = view;
  const editable = proposal.mayPropose && (isEditable(proposal.status) || proposal.lacksQuorum);
  const indices = editable && facts.kind === 'notice' && (await asPerson((actor) => viewNoticeForm({ actor })));
  const erratum = erratumSlug ? (
    <LinkButton href={announcementPath(erratumSlug)}>Open its erratum</LinkButton>
  ) : (
    publishedAt &&
    proposal.mayPropose && (
      <Form action={draftErratumAction} values={{ slug }}>
        <Submit look="secondary">Draft an erratum</Submit>
      </Form>
    )
  );
  const steps = (
    <>
      {' '}
      {view.mayPublish && <PublishCard view={view} />}
      <VoteCard proposal={proposal} title="Approval" />
      {view.mayWithdraw && (
        <Card>
          <Disclosure summary={proposal.status === 'approved' ? 'Take it back to edit it' : 'Drop this draft'}>
            <Form action={withdrawAnnouncementAction} done="It is withdrawn." values={{ slug }}>
              <TextArea label="Why it is withdrawn" name="reason" required />
              <Submit look="danger">Withdraw</Submit>
            </Form>
          </Disclosure>
        </Card>
      )}
      <Comments proposal={proposal} />
      <Story proposal={proposal} />
    </>
  );

  return (
    <>
      <PageHeader
        title={proposal.title}
        back={{ href: '/announcements', label: 'Announcements' }}
        status={<Badge {...PROPOSAL_STATUS[scheduled ? 'scheduled' : proposal.status]} />}
        actions={
          <>
            {view.links.map(({ title, path }) => (
              <LinkButton key={path} href={path} prefetch={false}>
                {title}
              </LinkButton>
            ))}
            {erratum}
          </>
        }
      />
      <StandingNotice proposal={proposal} />
      {publishedAt ? (
        <Notice tone="good">
          Published on <Moment at={publishedAt} />
          {!view.isPublic && ', to those who may read this private index'}.{' '}
          <Link className="link" href={publicAnnouncementPath(slug)}>
            See it on the public site
          </Link>
        </Notice>
      ) : (
        !isClosed(proposal.status) && <Notice tone="warning">This is not public yet, and it is price-sensitive.</Notice>
      )}
      {view.obstacle && (
        <Notice tone="warning" title="It cannot be published for now">
          {view.obstacle}
        </Notice>
      )}
      {view.tooLate && (
        <Notice tone="bad" title="It would come too late">
          {view.tooLate}
        </Notice>
      )}
      {!!corrections?.length && (
        <Card title="What this erratum corrects" className="border-accent" flush>
          <Differences differences={corrections} name="corrections" was="As published" />
        </Card>
      )}
      {warning && (
        <Notice tone="bad" title="The notice period is not met">
          {warning}
        </Notice>
      )}
      {indices ? (
        <NoticeEditor
          key={stamps.text}
          indices={indices}
          today={facts.effectiveDay}
          draft={{ slug, indexId, facts, texts, stamps }}
        >
          {steps}
        </NoticeEditor>
      ) : (
        <AnnouncementEditor
          key={stamps.text}
          facts={facts}
          texts={texts}
          edit={editable ? { action: submitAnnouncementAction, values: { slug, seen: stamps.text } } : undefined}
        >
          {steps}
        </AnnouncementEditor>
      )}
    </>
  );
}
