import Link from 'next/link';
import type { ReactNode } from 'react';
import { commentAction } from '@/app/actions/proposals';
import { Badge } from '@/components/ui/badge';
import { Card, Disclosure } from '@/components/ui/card';
import { Options, Select, TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Moment } from '@/components/ui/moment';
import { Picker } from '@/components/ui/picker';
import type { Choice } from '@/lib/wording/choices';
import { securityPath } from '@/lib/wording/paths';
import type { CommentView, Thread } from '@/lib/workbench/deciding/comments';
import type { ProposalStanding } from '@/lib/workbench/deciding/standing';

function Said({
  comment: { authorName, at, text },
  children,
}: {
  comment: CommentView;
  children?: ReactNode;
}): ReactNode {
  return (
    <div>
      <p className="flex flex-wrap items-center gap-x-2">
        <span className="font-medium">{authorName}</span>{' '}
        <span className="text-xs text-muted">
          <Moment at={at} />
        </span>{' '}
        {children}
      </p>
      <p className="wrap-anywhere whitespace-pre-line">{text}</p>
    </div>
  );
}

function ThreadOf({ thread, proposal }: { thread: Thread; proposal: ProposalStanding }): ReactNode {
  const { id, company, asked, answers, isOpen } = thread;
  return (
    <li id={`comment-${id}`} className="scroll-mt-4 space-y-2 py-3 first:pt-0">
      <Said comment={thread}>
        {company && (
          <Link href={securityPath(company.id)} prefetch={false} className="link text-xs">
            On {company.name}
          </Link>
        )}{' '}
        {asked && <span className="text-xs text-muted">Asks {asked.name}</span>}{' '}
        {asked && <Badge {...(isOpen ? { label: 'Open', tone: 'warning' } : { label: 'Answered', tone: 'good' })} />}
      </Said>
      <div className="space-y-2 border-l-2 pl-3">
        {answers.map((answer) => (
          <Said key={answer.id} comment={answer} />
        ))}
        <Disclosure summary="Answer it" open={isOpen && asked?.id === proposal.readerId}>
          <Form
            action={commentAction}
            done="Your answer is added."
            values={{ proposalId: proposal.id, answersId: String(id) }}
          >
            <TextArea label="Your answer" name="text" required />
            <Submit look="secondary">Send the answer</Submit>
          </Form>
        </Disclosure>
      </div>
    </li>
  );
}

/** `companies` are those that a comment can be on. */
export function Comments({
  proposal,
  companies = [],
}: {
  proposal: ProposalStanding;
  companies?: readonly Choice[];
}): ReactNode {
  const { id, comments, people } = proposal;
  return (
    <Card id="comments" title="Comments" className={comments.length === 0 ? 'print:hidden' : undefined}>
      <ul className="divide-y border-b empty:hidden print:border-0">
        {comments.map((thread) => (
          <ThreadOf key={thread.id} thread={thread} proposal={proposal} />
        ))}
      </ul>
      <Form action={commentAction} done="Your comment is added." values={{ proposalId: id }}>
        <TextArea label="Add a comment" name="text" required />
        <div className="flex flex-wrap items-end gap-3">
          {companies.length > 0 && (
            <Picker
              label="About"
              name="securityId"
              options={companies}
              placeholder="The whole of it"
              className="grow basis-40"
            />
          )}
          <Select label="Ask" name="askedId" className="grow basis-40">
            <Options any="Nobody in particular" options={people.map((person) => [person.id, person.name])} />
          </Select>
          <Submit look="secondary">Comment</Submit>
        </div>
      </Form>
    </Card>
  );
}
