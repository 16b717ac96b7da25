import type { ReactNode } from 'react';
import { endRecusalAction, revokeDecisionAction, voteAction, withdrawAction } from '@/app/actions/proposals';
import { Confirm } from '@/components/ui/confirm';
import { Moment } from '@/components/ui/moment';
import { describeVote } from '@/lib/wording/decision';
import { plural } from '@/lib/wording/format';
import { CHOICE_NAMES, PROPOSAL_STATUS, type Status } from '@/lib/wording/labels';
import type { ProposalStanding, SubmissionView } from '@/lib/workbench/deciding/standing';
import { Badge } from '../ui/badge';
import { Card, Disclosure } from '../ui/card';
import { TextArea } from '../ui/field';
import { Form, Submit } from '../ui/form';
import { Notice } from '../ui/notice';

// The same pieces serve every kind of proposal.

const CHOICE_TONES = { approve: 'good', reject: 'bad', recuse: 'neutral' } as const;

/** On a narrow screen the vote stays at its foot, however long the papers above it are. */
const BALLOT =
  'space-y-2 max-lg:fixed max-lg:inset-x-0 max-lg:bottom-0 max-lg:z-30 max-lg:m-0! max-lg:border-t max-lg:bg-surface max-lg:p-3 max-lg:shadow-[0_-4px_12px_rgb(0_0_0/0.12)] lg:space-y-3';

function Votes({ submission, open }: { submission: SubmissionView; open: boolean }): ReactNode {
  const { authorName, at, note, hash, voters, rule } = submission;
  const statusOf = (choice: keyof typeof CHOICE_NAMES | undefined, gone?: boolean): Status =>
    choice
      ? { label: CHOICE_NAMES[choice], tone: CHOICE_TONES[choice] }
      : gone
        ? { label: 'Can no longer vote', tone: 'warning' }
        : { label: open ? 'Awaited' : 'Did not vote', tone: open ? 'info' : 'neutral' };
  return (
    <>
      <div>
        <p className="text-muted">
          Submitted by {authorName}, <Moment at={at} />
        </p>
        {note && <p className="mt-1 border-l-2 pl-2.5 wrap-anywhere whitespace-pre-line">{note}</p>}
      </div>
      <ul aria-label="Votes" className="divide-y border-y">
        {voters
          .filter(({ choice }) => choice || open || rule !== 'second-person')
          .map(({ name, choice, reason, gone }, i) => (
            <li key={i} className="py-2">
              <p className="flex items-center justify-between gap-3 font-medium">
                {name} <Badge {...statusOf(choice, gone)} />
              </p>
              {reason && <p className="wrap-anywhere text-muted">{reason}</p>}
            </li>
          ))}
      </ul>
      <p className="text-xs text-muted">
        Frozen under the hash <code title={hash}>{hash.slice(0, 16)}</code>
      </p>
    </>
  );
}

/** Who has voted and who is awaited, and this person's own vote. */
export function VoteCard({
  proposal,
  title = 'The vote',
  approve = 'Approve',
}: {
  proposal: ProposalStanding;
  title?: string;
  approve?: string;
}): ReactNode {
  const { id, status, differences, mayVote, mayWithdraw, voteRefusal, revocation } = proposal;
  const [latest, ...earlier] = proposal.submissions;
  if (!latest) return null;
  const outdated = differences.length > 0;
  const open = status === 'submitted' && !outdated;
  const questions = proposal.comments.filter(({ isOpen }) => isOpen).length;
  const approving = { name: 'choice', value: 'approve', className: 'col-span-2', disabled: !!proposal.obstacle };

  return (
    <Card
      id={mayVote ? 'next' : undefined}
      title={title}
      hint={
        outdated
          ? 'Outdated: these votes do not count'
          : proposal.hasEnded
            ? PROPOSAL_STATUS[status].label
            : describeVote(latest)
      }
    >
      <Votes submission={latest} open={open} />
      {open && proposal.lacksQuorum && (
        <Notice tone="warning" title="There is no quorum">
          Too many have recused, or can no longer vote. Its author can submit it again, once an admin has seated enough
          members.
        </Notice>
      )}
      {open && proposal.obstacle && <Notice tone="info">{proposal.obstacle}</Notice>}
      {open && questions > 0 && (
        <Notice tone="warning">
          <a className="link" href="#comments">
            {plural(questions, 'question is', 'questions are')} not answered yet.
          </a>
        </Notice>
      )}
      {mayVote && (
        <Form
          action={voteAction}
          done="Your vote is recorded."
          values={{ hash: latest.hash }}
          data-ballot
          className={BALLOT}
        >
          <TextArea
            label="Reason"
            name="reason"
            placeholder="Reason, to reject or recuse"
            hint="Needed to reject. To recuse, name your conflict of interest."
            className="max-lg:space-y-0 max-lg:[&>:not(textarea)]:sr-only max-lg:[&>textarea]:h-10"
          />
          <div className="grid grid-cols-4 gap-2 lg:grid-cols-2">
            {proposal.caution ? (
              <Confirm {...approving} question="Approve this?" consequence={proposal.caution} verb="Yes, approve it">
                {approve}
              </Confirm>
            ) : (
              <Submit {...approving}>{approve}</Submit>
            )}
            <Submit name="choice" value="reject" look="danger">
              Reject
            </Submit>
            <Submit name="choice" value="recuse" look="secondary">
              Recuse
            </Submit>
          </div>
        </Form>
      )}
      {open && voteRefusal && <Notice>{voteRefusal}</Notice>}
      {proposal.mayEndRecusal && (
        <Disclosure summary="My conflict of interest has ended">
          <Form action={endRecusalAction} done="Your recusal has ended." values={{ proposalId: id }}>
            <TextArea
              label="Why it has ended"
              name="reason"
              hint="You then vote again, from the next submission of this matter on."
              required
            />
            <Submit look="secondary">End my recusal</Submit>
          </Form>
        </Disclosure>
      )}
      {revocation && (
        <Disclosure summary="Revoke it" open={!!revocation.rejected}>
          {revocation.effect ? (
            <Form action={revokeDecisionAction} values={{ proposalId: id }}>
              <p>{revocation.effect} Those who approved it vote on this.</p>
              {revocation.rejected && (
                <Notice tone="warning" title="Its revocation was rejected">
                  {revocation.rejected.objections}
                </Notice>
              )}
              <TextArea label="Why it is revoked" name="reason" defaultValue={revocation.rejected?.reason} required />
              <Submit look="danger">Propose the revocation</Submit>
            </Form>
          ) : (
            <p className="text-muted">{revocation.refusal}</p>
          )}
        </Disclosure>
      )}
      {mayWithdraw && (
        <Disclosure summary={status === 'rejected' ? 'Drop it' : 'Withdraw it'}>
          <Form action={withdrawAction} done="It is withdrawn." values={{ proposalId: id }}>
            <TextArea
              label={status === 'rejected' ? 'Why it is dropped' : 'Why it is withdrawn'}
              name="reason"
              required
            />
            <Submit look="danger">{status === 'rejected' ? 'Drop' : 'Withdraw'}</Submit>
          </Form>
        </Disclosure>
      )}
      {earlier.map((submission) => (
        <Disclosure key={submission.hash} summary={`Submission ${submission.number}, whose votes no longer count`}>
          <Votes submission={submission} open={false} />
        </Disclosure>
      ))}
    </Card>
  );
}
