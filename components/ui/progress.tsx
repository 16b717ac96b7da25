'use client';

import { useRouter } from 'next/navigation';
import { useEffect, useTransition, type ReactNode } from 'react';
import { formatNumber } from '@/lib/wording/format';
import { Card } from './card';

/** Asks for the page again, one request at a time, for as long as it is shown. */
export function KeepFresh(): ReactNode {
  const router = useRouter();
  const [pending, startTransition] = useTransition();
  useEffect(() => {
    if (pending) return;
    const timer = setInterval(() => startTransition(() => router.refresh()), 700);
    return () => clearInterval(timer);
  }, [pending, router]);
  return null;
}

interface Props {
  message?: string;
  done?: number;
  total?: number;
  /** What is counted: "days". */
  unit: string;
}

export function ProgressBar({ message = 'Waiting for a worker', done = 0, total = 0, unit }: Props): ReactNode {
  return (
    <>
      <p className="flex justify-between gap-4">
        <span className="font-medium wrap-anywhere">{message}…</span>
        {total > 0 && (
          <span className="text-muted tabular-nums">
            {formatNumber(done)} of {formatNumber(total)} {unit}
          </span>
        )}
      </p>
      <div
        role="progressbar"
        aria-label={message}
        aria-valuemin={0}
        aria-valuemax={total || 1}
        aria-valuenow={total > 0 ? done : undefined}
        className="h-2 overflow-hidden rounded-full bg-sunken"
      >
        <div
          className="h-full rounded-full bg-accent transition-[width]"
          style={{ width: `${Math.max(2, (100 * done) / (total || 1))}%` }}
        />
      </div>
    </>
  );
}

/** A job's progress. The page follows it. */
export function JobProgress(props: Props): ReactNode {
  return (
    <Card>
      <KeepFresh />
      <ProgressBar {...props} />
    </Card>
  );
}
