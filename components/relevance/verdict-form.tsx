import Link from 'next/link';
import type { ReactNode, Ref } from 'react';
import { assessAction, attachAction } from '@/app/actions/relevance';
import { capitalised, formatDay, spelledOut } from '@/lib/wording/format';
import { securityPath } from '@/lib/wording/paths';
import type { QueueEntry } from '@/lib/workbench/decisions/relevance/stored-queue';
import type { ReviewRef } from '@/lib/workbench/record/reviews/stored-review';
import { Disclosure } from '../ui/card';
import { Input } from '../ui/field';
import { Form, Submit } from '../ui/form';

export function Key({ children }: { children: string }): ReactNode {
  return <kbd className="rounded border bg-page px-1.5 font-sans text-xs text-muted">{children}</kbd>;
}

/** Each verdict that can be given, with its key: a relevant company's category is part of it. */
export const verdictChoices = (categories: readonly string[]): { key: string; value: string; label: string }[] => [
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
  review: ReviewRef;
  entry: QueueEntry;
  categories: readonly string[];
  seen: string;
  ref: Ref<HTMLFormElement>;
  onDone(): void;
}

export function VerdictForm({ review, entry, categories, seen, ref, onDone }: Props): ReactNode {
  return (
    <Form
      ref={ref}
      action={assessAction}
      values={{ ...review, securityId: entry.id, seen }}
      onDone={onDone}
      className="space-y-3 border-t pt-3"
    >
      <fieldset className="flex flex-wrap gap-2">
        <legend className="mb-1 font-medium">Verdict</legend>
        {verdictChoices(categories).map(({ key, value, label }) => (
          <label
            key={value}
            className="flex min-h-9 cursor-pointer items-center gap-2 rounded-md border px-3 has-checked:border-accent has-checked:bg-accent-soft"
          >
            <input type="radio" name="verdict" value={value} required aria-keyshortcuts={key} />
            {label}{' '}
            <span aria-hidden>
              <Key>{key.toUpperCase()}</Key>
            </span>
          </label>
        ))}
      </fieldset>
      <div className="flex flex-wrap items-end gap-2">
        <Input label="Reason for the verdict" name="reason" required autoComplete="off" className="grow basis-64" />
        <Submit>Save and go on</Submit>
      </div>
    </Form>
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
