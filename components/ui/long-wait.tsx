'use client';

import { useEffect, useState, type ComponentProps, type ReactNode } from 'react';
import { ProgressBar } from './progress';

const ASKED_EVERY_MS = 1500;

type Progress = Omit<ComponentProps<typeof ProgressBar>, 'unit'>;

/** Shows nothing at first. Once a wait is long, it says so, and how far the server has come if it is reading the market. */
export function LongWait({
  message = 'Working it out',
  children,
}: {
  message?: string;
  children?: ReactNode;
}): ReactNode {
  const [progress, setProgress] = useState<Progress>();
  useEffect(() => {
    const stop = new AbortController();
    const timer = setTimeout(() => {
      void fetch('/market-progress', { signal: stop.signal })
        .then((response): Promise<Progress> => response.json())
        .catch(() => ({}))
        .then((found) => stop.signal.aborted || setProgress(found));
    }, ASKED_EVERY_MS);
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [progress]);
  return (
    progress && (
      <div className="w-full space-y-2 rounded-lg border bg-surface p-4">
        <ProgressBar message={message} {...progress} unit="rows" />
        {children && <p className="text-muted">{children}</p>}
      </div>
    )
  );
}
