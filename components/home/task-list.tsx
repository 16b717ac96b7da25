import Link from 'next/link';
import type { ReactNode } from 'react';
import { formatDay } from '@/lib/wording/format';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import type { Task } from '@/lib/workbench/deciding/kind';
import { Badge } from '../ui/badge';
import { LinkButton } from '../ui/button';

export function TaskList({ tasks }: { tasks: readonly Task[] }): ReactNode {
  return (
    <ul className="divide-y">
      {tasks.map(({ title, verb, path, due, status, mine, note }) => (
        <li key={path} className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3">
          <div className="min-w-56 flex-1">
            <Link href={path} prefetch={false} className="font-medium hover:underline">
              {title}
            </Link>
            <p className="text-xs text-muted">
              {mine ? 'Due' : `Next: ${verb.toLowerCase()}, due`} by {formatDay(due)}
            </p>
            {note && (
              <p className="mt-1 line-clamp-3 border-l-2 border-bad pl-2.5 wrap-anywhere whitespace-pre-line">{note}</p>
            )}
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
