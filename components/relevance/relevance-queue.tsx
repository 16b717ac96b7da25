'use client';

import clsx from 'clsx';
import Link from 'next/link';
import { useSearchParams } from 'next/navigation';
import { useEffect, useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { Card } from '@/components/ui/card';
import { Chip } from '@/components/ui/chip';
import { Empty, Notice } from '@/components/ui/notice';
import { setUrlState } from '@/components/ui/use-url-state';
import { countryName, formatNumber } from '@/lib/wording/format';
import type { Status } from '@/lib/wording/labels';
import { securityPath } from '@/lib/wording/paths';
import { newsOf } from '@/lib/wording/verdict-news';
import type { Place } from '@/lib/workbench/decisions/relevance/assess';
import type { QueueEntry } from '@/lib/workbench/decisions/relevance/stored-queue';
import type { RelevanceView } from '@/lib/workbench/views/reviews/view-relevance';
import { Evidence } from './evidence';
import { useVerdicts, type Verdicts } from './use-verdicts';
import { AttachForm, Key, QueryForm, VerdictForm } from './verdict-form';

type Props = Pick<RelevanceView, 'entries' | 'categories' | 'mayAssess' | 'selectionDay' | 'stamps' | 'signOff'> & {
  place: Place;
};

const FILTERS: Record<string, (entry: QueueEntry) => boolean> = {
  Open: ({ open }) => open,
  New: ({ last, near }) => !last && !near,
  Changed: (entry) => newsOf(entry) === 'Changed',
  Suggested: ({ near }) => !!near,
};

function statusOf(entry: QueueEntry, verdicts: Verdicts): Status {
  const { id, open, near, stands, last } = entry;
  const verdict = entry.verdict ?? (stands ? last : undefined);
  if (verdicts.errorOf(id)) return { label: 'Not saved', tone: 'bad' };
  if (verdicts.isSaving(id)) return { label: 'Saving', tone: 'info' };
  if (open) return { label: 'Open', tone: 'warning' };
  if (!verdict) return near ? { label: 'Suggested', tone: 'info' } : { label: 'Not needed', tone: 'neutral' };
  return verdict.relevant ? { label: 'Relevant', tone: 'good' } : { label: 'Not relevant', tone: 'bad' };
}

/** The companies to assess, one at a time. The keys work while the focus is in here and not in a text field. */
export function RelevanceQueue({
  entries,
  categories,
  mayAssess,
  selectionDay,
  stamps,
  signOff,
  place,
}: Props): ReactNode {
  const address = useSearchParams();
  const [show, setShow] = useState(address.get('show') ?? undefined);
  const filter = Object.entries(FILTERS).find(([name]) => name === show)?.[1];
  const listed = filter ? entries.filter(filter) : entries;
  // Only the reader moves on: an answer of the server that comes late never does.
  const [wanted, setWanted] = useState(address.get('company') ?? (listed.find(({ open }) => open) ?? listed.at(0))?.id);
  const entry = entries.find(({ id }) => id === wanted) ?? listed.at(0);
  const verdicts = useVerdicts(place);
  const form = useRef<HTMLFormElement>(null);
  const list = useRef<HTMLUListElement>(null);

  // The address follows once nothing is under way, as changing it would drop the server's answer.
  const [moved, setMoved] = useState(false);
  useEffect(() => {
    if (moved && !verdicts.busy) setUrlState({ company: wanted, show });
  }, [moved, verdicts.busy, wanted, show]);

  const focusCurrent = (): void =>
    list.current?.querySelector<HTMLElement>('[aria-current]')?.focus({ preventScroll: true });
  // Before the next key can come, so that it goes to the company that is shown.
  useLayoutEffect(() => {
    const item = list.current?.querySelector<HTMLElement>('[aria-current]');
    if (!item || !list.current) return;
    if (!document.activeElement?.matches('input, textarea')) item.focus({ preventScroll: true });
    // Only the list scrolls, so that the page stays where the reader has it.
    list.current.scrollTop = Math.min(
      item.offsetTop,
      Math.max(list.current.scrollTop, item.offsetTop + item.offsetHeight - list.current.clientHeight),
    );
  }, [entry?.id]);

  if (!entry)
    return (
      <Card>
        <Empty title="No company is in the queue">
          None is listed for the theme, and no description or document scores enough.
        </Empty>
      </Card>
    );

  const go = (target: QueueEntry | undefined): void => {
    setWanted((target ?? entry).id);
    setMoved(true);
  };
  const position = listed.indexOf(entry);
  function goToNextOpen(): void {
    focusCurrent();
    go(
      [...listed.slice(position + 1), ...listed.slice(0, Math.max(position, 0))].find(
        ({ id, open }) => open && !verdicts.isSaving(id),
      ),
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (key === 'escape') return focusCurrent();
    if (event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).matches('input, textarea, select'))
      return;
    const step = { j: 1, arrowdown: 1, k: -1, arrowup: -1 }[key];
    const choice = form.current?.querySelector<HTMLElement>(`[aria-keyshortcuts="${CSS.escape(key)}"]`);
    if (step) go(listed[position + step]);
    else if (choice) {
      choice.click();
      form.current?.querySelector<HTMLElement>('[name=reason]')?.focus();
    } else return;
    event.preventDefault();
  }

  const failed = entries.filter(({ id }) => id !== entry.id && verdicts.errorOf(id));
  return (
    <div
      id={signOff?.mayVote ? undefined : 'next'}
      onKeyDown={onKeyDown}
      className="grid scroll-mt-4 items-start gap-4 lg:grid-cols-[23rem_1fr]"
    >
      <Card flush>
        <div className="flex flex-wrap items-center gap-1.5 border-b px-3 py-2.5">
          {Object.entries(FILTERS)
            .filter(([name, test]) => name !== 'Suggested' || entries.some(test) || show === name)
            .map(([name, test]) => (
              <Chip
                key={name}
                pressed={show === name}
                onClick={() => {
                  setShow(show === name ? undefined : name);
                  go(entry);
                }}
              >
                {name} {entries.filter(test).length}
              </Chip>
            ))}
          <span className="ml-auto hidden text-xs text-muted lg:inline">
            <Key>J</Key> <Key>K</Key> to move
          </span>
        </div>
        <ul
          ref={list}
          aria-label="Queue"
          className="relative max-h-60 divide-y overflow-y-auto lg:max-h-[34rem] print:max-h-none"
        >
          {listed.map((each) => (
            <li key={each.id}>
              <button
                type="button"
                aria-current={each === entry || undefined}
                tabIndex={each === (position < 0 ? listed[0] : entry) ? 0 : -1}
                onClick={() => go(each)}
                className={clsx(
                  'flex min-h-10 w-full cursor-pointer items-center gap-2 px-3 text-left text-[0.8125rem] -outline-offset-2',
                  each === entry ? 'bg-accent-soft' : 'hover:bg-page',
                )}
              >
                <span className="w-8 shrink-0 text-right text-muted tabular-nums">
                  {each.score === undefined ? '–' : formatNumber(each.score, 1)}
                </span>
                <span className="grow truncate font-medium">{each.name}</span>
                {!mayAssess && (
                  <span className="text-xs font-semibold whitespace-nowrap text-warning">{newsOf(each)}</span>
                )}
                <Badge {...statusOf(each, verdicts)} plain />
              </button>
            </li>
          ))}
        </ul>
        {listed.length === 0 && <Empty title="None under this filter" />}
      </Card>

      <div className="min-w-0 space-y-4">
        <Card
          key={entry.id}
          title={entry.name}
          hint={
            <>
              {[entry.id, countryName(entry.country), entry.sector].filter(Boolean).join(' · ')} ·{' '}
              <Link className="link" href={securityPath(entry.id)} prefetch={false}>
                Its page
              </Link>
            </>
          }
          actions={
            entry.score !== undefined && (
              <p className="text-muted">
                Score{' '}
                <span className="text-lg font-semibold text-ink tabular-nums">{formatNumber(entry.score, 1)}</span> of
                100
              </p>
            )
          }
        >
          <Evidence entry={entry} isReview={'indexId' in place} />
          {mayAssess && (
            <VerdictForm
              ref={form}
              {...{ entry, categories, verdicts }}
              seen={stamps[entry.id]}
              onSent={goToNextOpen}
            />
          )}
          {mayAssess && <AttachForm securityId={entry.id} selectionDay={selectionDay} />}
          {signOff && <QueryForm entry={entry} signOff={signOff} />}
        </Card>
        {failed.map((each) => (
          <Notice key={each.id} tone="bad" role="alert" title={`The verdict on ${each.name} is not saved`}>
            {verdicts.errorOf(each.id)}{' '}
            <button type="button" className="link cursor-pointer" onClick={() => go(each)}>
              Go back to it
            </button>
          </Notice>
        ))}
      </div>
    </div>
  );
}
