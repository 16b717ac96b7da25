'use client';

import clsx from 'clsx';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';
import { countryName, formatNumber } from '@/lib/wording/format';
import type { Status } from '@/lib/wording/labels';
import type { QueueEntry } from '@/lib/workbench/decisions/relevance/stored-queue';
import type { ReviewRef } from '@/lib/workbench/record/reviews/stored-review';
import type { RelevanceView } from '@/lib/workbench/views/reviews/view-relevance';
import { Badge } from '../ui/badge';
import { Card } from '../ui/card';
import { Chip } from '../ui/chip';
import { Empty } from '../ui/notice';
import { setUrlState, useUrlState } from '../ui/use-url-state';
import { Evidence } from './evidence';
import { AttachForm, Key, verdictChoices, VerdictForm } from './verdict-form';

type Props = Pick<RelevanceView, 'entries' | 'categories' | 'mayAssess' | 'selectionDay' | 'stamps'> & {
  review: ReviewRef;
};

const FILTERS: Record<string, (entry: QueueEntry) => boolean> = {
  Open: ({ open }) => open,
  New: ({ last }) => !last,
  Changed: ({ verdict, last }) =>
    !!verdict && (verdict.relevant !== (last?.relevant ?? false) || verdict.category !== last?.category),
};

function statusOf({ open, verdict }: QueueEntry): Status {
  if (open) return { label: 'Open', tone: 'warning' };
  if (!verdict) return { label: 'Not needed', tone: 'neutral' };
  return verdict.relevant ? { label: 'Relevant', tone: 'good' } : { label: 'Not relevant', tone: 'bad' };
}

/** The companies to assess, one at a time. The keys work while the focus is in here and not in a text field. */
export function RelevanceQueue({ entries, categories, mayAssess, selectionDay, stamps, review }: Props): ReactNode {
  const [wanted, show] = [useUrlState('company'), useUrlState('show')];
  const filter = Object.entries(FILTERS).find(([name]) => name === show)?.[1];
  const listed = filter ? entries.filter(filter) : entries;
  const entry = entries.find(({ id }) => id === wanted) ?? listed.find(({ open }) => open) ?? listed.at(0);
  const form = useRef<HTMLFormElement>(null);
  const list = useRef<HTMLUListElement>(null);

  const focusCurrent = (): void =>
    list.current?.querySelector<HTMLElement>('[aria-current]')?.focus({ preventScroll: true });
  useEffect(() => {
    const item = list.current?.querySelector<HTMLElement>('[aria-current]');
    if (!item || !list.current) return;
    item.focus({ preventScroll: true });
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

  const go = (target: QueueEntry | undefined): void => setUrlState({ company: (target ?? entry).id });
  const position = listed.indexOf(entry);
  function goToNextOpen(): void {
    go([...listed.slice(position + 1), ...listed.slice(0, Math.max(position, 0))].find(({ open }) => open));
    focusCurrent();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (key === 'escape') return focusCurrent();
    if (event.ctrlKey || event.metaKey || event.altKey || (event.target as Element).matches('input, textarea, select'))
      return;
    const step = { j: 1, arrowdown: 1, k: -1, arrowup: -1 }[key];
    const choice = verdictChoices(categories).find((each) => each.key === key);
    if (step) go(listed[position + step]);
    else if (choice && form.current) {
      (form.current.elements.namedItem('verdict') as RadioNodeList).value = choice.value;
      (form.current.elements.namedItem('reason') as HTMLInputElement).focus();
    } else return;
    event.preventDefault();
  }

  return (
    <div onKeyDown={onKeyDown} className="grid items-start gap-4 lg:grid-cols-[23rem_1fr]">
      <Card flush>
        <div className="flex flex-wrap items-center gap-1.5 border-b px-3 py-2.5">
          {Object.entries(FILTERS).map(([name, test]) => (
            <Chip
              key={name}
              pressed={show === name}
              onClick={() => setUrlState({ show: show === name ? undefined : name, company: entry.id })}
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
          className="relative max-h-60 divide-y overflow-y-auto rounded-b-lg lg:max-h-[34rem]"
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
                <Badge {...statusOf(each)} plain />
              </button>
            </li>
          ))}
        </ul>
        {listed.length === 0 && <Empty title="None under this filter" />}
      </Card>

      <Card
        key={entry.id}
        title={entry.name}
        hint={[entry.id, countryName(entry.country), entry.sector].filter(Boolean).join(' · ')}
        actions={
          entry.score !== undefined && (
            <p className="text-muted">
              Score <span className="text-lg font-semibold text-ink tabular-nums">{formatNumber(entry.score, 1)}</span>{' '}
              of 100
            </p>
          )
        }
      >
        <Evidence entry={entry} />
        {mayAssess && (
          <VerdictForm
            ref={form}
            review={review}
            entry={entry}
            categories={categories}
            seen={stamps[entry.id]}
            onDone={goToNextOpen}
          />
        )}
        {mayAssess && <AttachForm securityId={entry.id} selectionDay={selectionDay} />}
      </Card>
    </div>
  );
}
