import Link from 'next/link';
import { useState, type FormEvent, type ReactNode, type Ref } from 'react';
import { commentAction } from '@/app/actions/proposals';
import { attachAction } from '@/app/actions/relevance';
import { TextArea } from '@/components/ui/field';
import { Notice } from '@/components/ui/notice';
import { capitalised, formatDay, spelledOut } from '@/lib/wording/format';
import { securityPath } from '@/lib/wording/paths';
import type { ProposalStanding } from '@/lib/workbench/deciding/standing';
import type { QueueEntry } from '@/lib/workbench/decisions/relevance/stored-queue';
import { Disclosure } from '../ui/card';
import { Input } from '../ui/field';
import { Form, Submit } from '../ui/form';
import { ExposureFields } from './exposure-fields';
import type { Verdicts } from './use-verdicts';

export function Key({ children }: { children: string }): ReactNode {
  return <kbd className="rounded border bg-page px-1.5 font-sans text-xs text-muted">{children}</kbd>;
}

/** Each verdict that can be given, with its key: a relevant company's category is part of it. */
const verdictChoices = (categories: readonly string[]): { key: string; value: string; label: string }[] => [
  ...(categories.length > 0
    ? categories.map((category, i) => ({
        key: String(i + 1),
        value: `yes:${category}`,
        label: `Relevant: ${capitalised(spelledOut(category))}`,
      }))
    : [{ key: 'y', value: 'yes', label: 'Relevant' }]),
  { key: 'n', value: 'no', label: 'Not relevant' },
];

interface Props {
  entry: QueueEntry;
  categories: readonly string[];
  seen: string;
  verdicts: Verdicts;
  ref: Ref<HTMLFormElement>;
  onSent(): void;
}

/** It is sent in the background, and keeps what is typed until that is saved. */
export function VerdictForm({ entry, categories, seen, verdicts, ref, onSent }: Props): ReactNode {
  const { id } = entry;
  // So that a figure can be corrected without judging again.
  const given = entry.verdict ?? entry.last;
  const repeated =
    !entry.open && given?.exposure
      ? { verdict: given.category ? `yes:${given.category}` : 'yes', reason: given.reason }
      : {};
  const [draft, error] = [{ ...repeated, ...verdicts.draftOf(id) }, verdicts.errorOf(id)];
  const keep = (form: HTMLFormElement): void => verdicts.type(id, Object.fromEntries(new FormData(form)));
  const [saved, setSaved] = useState(0);
  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    keep(event.currentTarget);
    verdicts.save(entry, seen).then((isDone) => isDone && setSaved((count) => count + 1), reportError);
    onSent();
  }
  return (
    <form
      key={saved}
      ref={ref}
      method="post"
      onInput={({ currentTarget }) => keep(currentTarget)}
      onSubmit={submit}
      className="space-y-3 border-t pt-3"
    >
      <fieldset className="flex flex-wrap gap-2">
        <legend className="mb-1 font-medium">Verdict</legend>
        {verdictChoices(categories).map(({ key, value, label }) => (
          <label
            key={value}
            className="flex min-h-9 cursor-pointer items-center gap-2 rounded-md border px-3 has-checked:border-accent has-checked:bg-accent-soft"
          >
            <input
              type="radio"
              name="verdict"
              value={value}
              defaultChecked={draft.verdict === value}
              required
              aria-keyshortcuts={key}
            />
            {label}{' '}
            <span aria-hidden>
              <Key>{key.toUpperCase()}</Key>
            </span>
          </label>
        ))}
      </fieldset>
      <ExposureFields entry={entry} draft={draft} />
      <div className="flex flex-wrap items-end gap-2">
        <Input
          label="Reason for the verdict"
          name="reason"
          defaultValue={draft.reason}
          required
          autoComplete="off"
          className="grow basis-64"
        />
        <Submit disabled={verdicts.isSaving(id)}>Save and go on</Submit>
      </div>

      {error && (
        <Notice tone="bad" role="alert">
          {error}
        </Notice>
      )}
    </form>
  );
}

export function AttachForm({ securityId, selectionDay }: { securityId: string; selectionDay: string }): ReactNode {
  return (
    <Disclosure summary="Attach a report or news">
      <Form action={attachAction} values={{ securityId }}>
        <div className="grid gap-3 sm:grid-cols-2">
          <Input
            label="File"
            name="file"
            type="file"
            accept=".pdf,.txt,.md,text/plain,application/pdf"
            required
            hint="Text or PDF, up to 20 MB."
            className="sm:col-span-2"
          />
          <Input
            label="Date of the document"
            name="day"
            type="date"
            required
            hint={`One dated after ${formatDay(selectionDay)} counts only for later reviews.`}
          />
          <Input label="Title" name="title" hint="By default, the file's name." />
        </div>
        <Submit look="secondary">Attach</Submit>
      </Form>
      <Link className="link block" href={`${securityPath(securityId)}#documents`} prefetch={false}>
        See or withdraw its documents, whatever their date
      </Link>
    </Disclosure>
  );
}

/** Asks the author of one verdict about it, without rejecting them all. */
export function QueryForm({
  entry: { id, verdict },
  signOff,
}: {
  entry: QueueEntry;
  signOff: ProposalStanding;
}): ReactNode {
  const thread = signOff.comments.findLast(({ company }) => company?.id === id);
  const author = signOff.people.find((person) => person.id === verdict?.authorId);
  return (
    <>
      {thread && (
        <Notice tone={thread.isOpen ? 'warning' : 'neutral'}>
          <a className="link" href={`#comment-${thread.id}`}>
            {thread.authorName} has queried this{thread.answers.length > 0 && ', and has an answer'}
          </a>
          : {thread.text}
        </Notice>
      )}
      {author && signOff.status === 'submitted' && (
        <Disclosure summary="Query this verdict">
          <Form
            action={commentAction}
            done="Your question is sent."
            values={{ proposalId: signOff.id, securityId: id, askedId: author.id }}
          >
            <TextArea label={`Your question to ${author.name}`} name="text" required />
            <Submit look="secondary">Send the question</Submit>
          </Form>
        </Disclosure>
      )}
    </>
  );
}
