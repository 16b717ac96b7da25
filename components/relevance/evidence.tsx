import { Fragment, type ReactNode } from 'react';
import type { Passage } from '@/lib/themes/score';
import { formatDay, listed, sentence, spelledOut } from '@/lib/wording/format';
import { describeExposure } from '@/lib/wording/themes';
import type { QueueEntry } from '@/lib/workbench/decisions/relevance/stored-queue';
import { Badge } from '../ui/badge';
import { Disclosure } from '../ui/card';
import { Notice } from '../ui/notice';

/** `bare` leaves out where it is from. */
export function Highlighted({
  passage: { text, highlights, document },
  bare,
}: {
  passage: Passage;
  bare?: boolean;
}): ReactNode {
  return (
    <blockquote className="border-l-2 pl-3 wrap-anywhere">
      {highlights.map(([start, end], i) => (
        <Fragment key={start}>
          {text.slice(highlights[i - 1]?.[1] ?? 0, start)}
          <mark>{text.slice(start, end)}</mark>
        </Fragment>
      ))}
      {text.slice(highlights.at(-1)?.[1] ?? 0)}
      {!bare && (
        <footer className="text-xs text-muted">
          {document
            ? `${document.title}, ${formatDay(document.day)}${document.page ? `, page ${document.page}` : ''}`
            : 'Description'}
        </footer>
      )}
    </blockquote>
  );
}

const said = ({
  relevant,
  category,
  exposure,
}: Pick<NonNullable<QueueEntry['last']>, 'relevant' | 'category' | 'exposure'>): string =>
  [relevant ? 'relevant' : 'not relevant', category && `as ${spelledOut(category)}`, describeExposure(exposure)]
    .filter(Boolean)
    .join(', ');

/** What is known of one company: the passages that matched, and what was said of it before. */
export function Evidence({ entry, isReview }: { entry: QueueEntry; isReview: boolean }): ReactNode {
  const { passages, subThemes, description, documents, last, verdict, barred, givenScore, open, unchanged, current } =
    entry;
  return (
    <>
      <p className="flex flex-wrap gap-1.5">
        {current && <Badge label="Current component" tone="info" plain />}
        {!last && !entry.near && <Badge label="New candidate" tone="warning" plain />}
        {entry.unpriced && <Badge label="Not priced, so in no pool" tone="neutral" plain />}
        {subThemes.map((name) => (
          <Badge key={name} label={name} tone="neutral" plain />
        ))}
      </p>
      {barred && <Notice title="It cannot enter the index, so it needs no verdict">{barred}</Notice>}
      {entry.near && (
        <Notice tone="info" title="It reads like the members, though the phrases miss it">
          They share {listed(entry.near.map((term) => `“${term}”`))}. It needs no verdict, and stays out without one.
        </Notice>
      )}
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
        <Disclosure summary="The whole description" open={passages.length === 0 || undefined}>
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
          <span className="text-muted">({formatDay(last.day)}).</span> {last.reason && sentence(last.reason)}
          {entry.due &&
            (entry.stands
              ? ` It is signed off, and stands until ${formatDay(entry.due)}.`
              : open && unchanged && ' It must be confirmed: it has fallen due, or the theme has a new version.')}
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
          title={`This ${isReview ? 'review' : 'time'}: ${said(verdict)}${open ? ', but there is new evidence since' : ''}`}
        >
          {verdict.authorName}
          {verdict.carriedOver && ', carried over'}: {verdict.reason}
        </Notice>
      )}
    </>
  );
}
