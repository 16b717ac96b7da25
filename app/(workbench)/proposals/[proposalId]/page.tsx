import { Paperclip } from 'lucide-react';
import type { Metadata } from 'next';
import Link from 'next/link';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { submitCorrectionAction } from '@/app/actions/operations';
import { Comments } from '@/components/proposal/comments';
import { VoteCard } from '@/components/proposal/proposal-panel';
import { SheetBody } from '@/components/proposal/sheet';
import { StandingNotice, Story } from '@/components/proposal/standing';
import { Badge } from '@/components/ui/badge';
import { DownloadButton, LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import { announcementPath, attachmentPath, minutesPath } from '@/lib/wording/paths';
import { viewProposal } from '@/lib/workbench/views/proposals/view-proposal';

export const metadata: Metadata = { title: 'Proposal' };

export default async function ProposalPage({
  params,
}: {
  params: Promise<{ proposalId: string }>;
}): Promise<ReactNode> {
  const { proposalId } = await params;
  const { proposal, sheet, ownPath, announcements, links, correctionFingerprint, cannotRestate } = await asPerson(
    (actor) => viewProposal({ actor, proposalId }),
  );
  if (ownPath) redirect(ownPath);
  const needsAmending = proposal.status === 'rejected' || (proposal.status === 'submitted' && !proposal.stands);
  return (
    <>
      <PageHeader
        title={proposal.title}
        back={{ href: '/', label: 'Home' }}
        status={<Badge {...PROPOSAL_STATUS[proposal.differences.length > 0 ? 'outdated' : proposal.status]} />}
        actions={
          <>
            {links.map(({ title, path }) => (
              <LinkButton key={path} href={path} prefetch={false}>
                {title}
              </LinkButton>
            ))}
            {proposal.submissions.length > 0 && <DownloadButton href={minutesPath(proposalId)}>Minutes</DownloadButton>}
            {proposal.amendPath && (
              <LinkButton href={proposal.amendPath} prefetch={false} look={needsAmending ? 'primary' : 'secondary'}>
                {proposal.status === 'revoked' || proposal.status === 'withdrawn' ? 'Propose it again' : 'Amend it'}
              </LinkButton>
            )}
          </>
        }
      />
      {announcements.length > 0 && (
        <Notice
          tone="info"
          title={proposal.status === 'approved' ? 'This is approved, and still to be announced' : 'Announcements'}
        >
          {announcements.map(({ slug, title }) => (
            <Link key={slug} className="link block py-0.5" href={announcementPath(slug)}>
              {title}
            </Link>
          ))}
        </Notice>
      )}
      <StandingNotice proposal={proposal} />
      <SheetBody title="What is decided" sheet={sheet}>
        {proposal.attached && (
          <p className="flex items-center gap-1.5 wrap-anywhere">
            <Paperclip aria-hidden className="size-4 shrink-0 text-muted" />
            <a className="link" href={attachmentPath(proposalId)} download>
              {proposal.attached}
            </a>
          </p>
        )}
      </SheetBody>
      <div className="grid items-start gap-4 lg:grid-cols-2">
        {correctionFingerprint && (
          <Card
            title="Put it to the committee"
            hint="The index waits while the committee decides. Either way, what was published stays on record."
          >
            <Form
              action={submitCorrectionAction}
              done="It is submitted to the committee."
              values={{ proposalId, fingerprint: correctionFingerprint }}
            >
              <TextArea label="Reason for your proposal" name="reason" required />
              <div className="flex flex-wrap gap-2">
                <Submit name="restate" value="yes" disabled={cannotRestate}>
                  Propose to restate
                </Submit>
                <Submit name="restate" value="no" look="secondary">
                  Propose not to restate
                </Submit>
              </div>
            </Form>
          </Card>
        )}
        <VoteCard proposal={proposal} />
        <div className="min-w-0 space-y-4">
          <Comments proposal={proposal} />
          <Story proposal={proposal} />
        </div>
      </div>
    </>
  );
}
