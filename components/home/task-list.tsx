import clsx from 'clsx';
import { CircleAlert } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { groupBy } from '@/lib/engine/collections';
import { formatDay } from '@/lib/wording/format';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import type { Task, Trouble } from '@/lib/workbench/deciding/kind';
import type { RankedTask, Urgency } from '@/lib/workbench/views/agenda';

export function TaskList({ tasks }: { tasks: readonly Task[] }): ReactNode {
  return (
    <ul className="divide-y">
      {tasks.map(({ title, about, verb, path, due, status, mine, note }) => (
        <li key={path} className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3">
          <div className="min-w-56 flex-1 wrap-anywhere">
            <Link href={path} prefetch={false} className="font-medium hover:underline">
              {title}
            </Link>
            {about && <p className="line-clamp-2">{about}</p>}
            <p className="text-xs text-muted">
              {mine ? 'Due' : `Next: ${verb.toLowerCase()}, due`} by {formatDay(due)}
            </p>
            {note && <p className="mt-1 line-clamp-3 border-l-2 border-bad pl-2.5 whitespace-pre-line">{note}</p>}
          </div>
          <Badge {...PROPOSAL_STATUS[status]} />
          {mine && (
            <LinkButton look="primary" href={path} prefetch={false}>
              {verb}
            </LinkButton>
          )}
        </li>
      ))}
    </ul>
  );
}

const URGENCY_NAMES: Record<Urgency, string> = {
  now: 'Late, or holding up a level',
  week: 'Within a week',
  later: 'Later',
};

/** The most urgent first. */
export function TaskGroups({ tasks }: { tasks: readonly RankedTask[] }): ReactNode {
  return [...groupBy(tasks, ({ urgency }) => urgency)].map(([urgency, own]) => (
    <div key={urgency} className="not-first:border-t">
      <h3
        className={clsx(
          'border-b bg-page px-4 py-1.5 text-xs font-semibold',
          urgency === 'now' ? 'text-bad' : 'text-muted',
        )}
      >
        {URGENCY_NAMES[urgency]}
      </h3>
      <TaskList tasks={own} />
    </div>
  ));
}

/** What is late or broken, in one place. */
export function Troubles({ troubles }: { troubles: readonly Trouble[] }): ReactNode {
  return (
    <Card title="Needs attention" className="border-bad" flush>
      <ul className="divide-y">
        {troubles.map(({ title, message, path }) => (
          <li key={title + path} className="flex gap-2.5 px-4 py-2.5">
            <CircleAlert aria-hidden className="mt-0.5 size-4 shrink-0 text-bad" />
            <div className="min-w-0 wrap-anywhere">
              <Link href={path} prefetch={false} className="font-medium text-accent hover:underline">
                {title}
              </Link>
              <p className="text-muted">{message}</p>
            </div>
          </li>
        ))}
      </ul>
    </Card>
  );
}
