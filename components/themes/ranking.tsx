'use client';

import clsx from 'clsx';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Highlighted } from '@/components/relevance/evidence';
import { Small } from '@/components/rulebook/controls';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card, Disclosure } from '@/components/ui/card';
import { LongWait } from '@/components/ui/long-wait';
import { Empty, Notice } from '@/components/ui/notice';
import { Panels } from '@/components/ui/tabs';
import { capitalised, formatNumber, plural, sentence, someOf } from '@/lib/wording/format';
import { securityPath } from '@/lib/wording/paths';
import type { RankedCompany } from '@/lib/workbench/views/themes/preview-theme';
import type { Previewed } from './use-preview';

function CompanyLine({
  company: { id, name, isSecurity, relevant },
  figure,
  isFaint,
  children,
}: {
  company: RankedCompany;
  figure: number;
  isFaint?: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <li className="flex gap-3 py-2">
      <span className={clsx('w-9 shrink-0 text-right tabular-nums', isFaint ? 'text-muted' : 'font-semibold')}>
        {formatNumber(figure, 1)}
      </span>
      <div className="min-w-0 grow space-y-1">
        <p className="flex flex-wrap items-center gap-x-2 gap-y-1">
          <Link className="link font-medium wrap-anywhere" href={securityPath(id)} prefetch={false}>
            {name}
          </Link>
          {relevant !== undefined && (
            <Badge label={relevant ? 'Relevant' : 'Not relevant'} tone={relevant ? 'good' : 'bad'} plain />
          )}
          {!isSecurity && <Badge label="Not priced" tone="neutral" plain />}
        </p>
        <div className="text-[0.8125rem]">{children}</div>
      </div>
    </li>
  );
}

const inWords = ({ enter, leave }: { enter: string[]; leave: string[] }, most: number): string =>
  [
    enter.length > 0 && `${plural(enter.length, 'enters', 'enter')}: ${sentence(someOf(enter, most))}`,
    leave.length > 0 && `${plural(leave.length, 'leaves', 'leave')}: ${sentence(someOf(leave, most))}`,
  ]
    .filter(Boolean)
    .join(' ') || 'Nobody enters or leaves.';

interface Props extends Previewed {
  shown: number;
  onMore?(): void;
  onExample?(id: string): void;
}

/** The universe by the theme's score, and by its likeness to the members. */
export function Ranking({ preview, moves, problem, isCurrent, shown, onMore, onExample }: Props): ReactNode {
  if (!preview)
    return (
      <Card>{problem ? <Notice tone="bad">{problem}</Notice> : <LongWait message="Reading the descriptions" />}</Card>
    );
  const { described, queue, against, ranking, matching, neighbours, members } = preview;
  const queued = new Set(queue.map(([id]) => id));
  const more = (hasMore: boolean): ReactNode => hasMore && onMore && <Button onClick={onMore}>Show more</Button>;
  const byScore = (
    <>
      <ol aria-label="Ranking" className="divide-y">
        {ranking.map((company) => (
          <CompanyLine key={company.id} company={company} figure={company.score} isFaint={!queued.has(company.id)}>
            {company.passage && <Highlighted passage={company.passage} bare />}
            {!queued.has(company.id) && <p className="text-xs text-muted">Below the threshold</p>}
          </CompanyLine>
        ))}
      </ol>
      {ranking.length === 0 && (
        <Empty title="No description matches">
          {described > 0
            ? 'Type a phrase, or give examples and take those that they suggest.'
            : 'No company has a description yet. Upload some under Data.'}
        </Empty>
      )}
      {more(matching > shown)}
    </>
  );
  const byLikeness = (
    <>
      <ol aria-label="Like the members" className="divide-y">
        {neighbours.map((company) => (
          <CompanyLine key={company.id} company={company} figure={company.likeness}>
            <p className="text-muted">{capitalised(company.terms.join(', '))}</p>
            <p className="flex flex-wrap items-center gap-x-3 text-xs">
              <span className={queued.has(company.id) ? 'text-muted' : 'font-medium text-warning'}>
                {queued.has(company.id) ? 'The phrases find it' : 'The phrases miss it'}, with a score of{' '}
                {formatNumber(company.score, 1)}
              </span>
              {onExample && (
                <Small onClick={() => onExample(company.id)}>
                  Use as an example<span className="sr-only">: {company.name}</span>
                </Small>
              )}
            </p>
          </CompanyLine>
        ))}
      </ol>
      {members === 0 && (
        <Empty title="There is no member to go by">Give some examples, or have some verdicts signed off.</Empty>
      )}
      {more(neighbours.length >= shown)}
    </>
  );
  return (
    <Card
      id="ranking"
      title={`${formatNumber(queue.length)} of ${plural(described, 'company', 'companies')} ${queue.length === 1 ? 'reaches' : 'reach'} the threshold`}
      hint="By their descriptions. In a queue, documents add to that."
    >
      <div role="status" aria-label="Changes" aria-busy={!isCurrent} className="space-y-2 empty:hidden">
        {problem && isCurrent && (
          <Notice tone="warning" title="This ranking is from before your last change">
            {problem}
          </Notice>
        )}
        {moves && !problem && (
          <Notice tone="info" title="With your last change">
            {inWords(moves, 6)}
          </Notice>
        )}
      </div>
      {against && against.enter.length + against.leave.length > 0 && (
        <Disclosure
          summary={`Against version ${against.version}: ${formatNumber(against.enter.length)} in, ${formatNumber(against.leave.length)} out`}
        >
          <p>{inWords(against, 100)}</p>
        </Disclosure>
      )}
      <Panels
        label="Rankings"
        panels={[
          { value: 'score', label: 'By score', content: byScore },
          { value: 'likeness', label: 'Like the members', content: byLikeness },
        ]}
      />
    </Card>
  );
}
