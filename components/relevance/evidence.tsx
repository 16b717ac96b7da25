import { Fragment, type ReactNode } from 'react';
import type { Passage } from '@/lib/themes/score';
import { formatDay, spelledOut } from '@/lib/wording/format';
import type { QueueEntry } from '@/lib/workbench/decisions/relevance/stored-queue';
import { Badge } from '../ui/badge';
import { Disclosure } from '../ui/card';
import { Notice } from '../ui/notice';

function Highlighted({ passage: { text, highlights, document } }: { passage: Passage }): ReactNode {
  return (
    <blockquote className="border-l-2 pl-3 wrap-anywhere">
      {highlights.map(([start, end], i) => (
        <Fragment key={start}>
          {text.slice(highlights[i - 1]?.[1] ?? 0, start)}
          <mark>{text.slice(start, end)}</mark>
        </Fragment>
      ))}
      {text.slice(highlights.at(-1)?.[1] ?? 0)}
      <footer className="text-xs text-muted">
        {document ? `${document.title}, ${formatDay(document.day)}` : 'Description'}
      </footer>
    </blockquote>
  );
}

const said = ({ relevant, category }: { relevant: boolean; category?: string }): string =>
  `${relevant ? 'relevant' : 'not relevant'}${category ? `, as ${spelledOut(category)}` : ''}`;

/** What is known of one company: the passages that matched, and what was said of it before. */
export function Evidence({ entry }: { entry: QueueEntry }): ReactNode {
  const { passages, subThemes, description, documents, last, verdict, barred, givenScore, open, unchanged, current } =
    entry;
  return (
    <>
      <p className="flex flex-wrap gap-1.5">
        {current && <Badge label="Current component" tone="info" plain />}
        {!last && <Badge label="New candidate" tone="warning" plain />}
        {subThemes.map((name) => (
          <Badge key={name} label={name} tone="neutral" plain />
        ))}
      </p>
      {barred && <Notice title="It cannot enter the index, so it needs no verdict">{barred}</Notice>}
      {givenScore && (
        <p className="text-muted">
          An imported theme row gives it a score of {givenScore}, which the ranking uses instead.
        </p>
      )}
      {passages.map((passage, i) => (
        <Highlighted key={i} passage={passage} />
      ))}
      {passages.length === 0 && (
        <p className="text-muted">Nothing in its description or documents matches the theme.</p>
      )}
      {description && (
        <Disclosure summary="The whole description">
          <p>{description}</p>
        </Disclosure>
      )}
      {documents.length > 0 && (
        <ul aria-label="Documents">
          {documents.map(({ id, title, day }) => (
            <li key={id} className="py-0.5">
              <a className="link" href={`/documents/${id}`}>
                {title}
              </a>{' '}
              <span className="text-muted">{formatDay(day)}</span>
            </li>
          ))}
        </ul>
      )}
      {last && (
        <p className="rounded-md bg-page px-3 py-2">
          <span className="font-medium">Last time: {said(last)}</span>{' '}
          <span className="text-muted">({formatDay(last.day)}).</span> {last.reason}
          {!unchanged && (
            <span className="font-medium text-warning">
              {' '}
              It cannot be carried over: there is new evidence, or it lacks a category.
            </span>
          )}
        </p>
      )}
      {verdict && (
        <Notice
          tone={open ? 'warning' : 'info'}
          title={`This review: ${said(verdict)}${open ? ', but there is new evidence since' : ''}`}
        >
          {verdict.authorName}
          {verdict.carriedOver && ', carried over'}: {verdict.reason}
        </Notice>
      )}
    </>
  );
}
