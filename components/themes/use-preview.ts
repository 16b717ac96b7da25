'use client';

import { useEffect, useState } from 'react';
import { refusalOf } from '@/components/ui/transfer';
import { withQuery } from '@/lib/wording/paths';
import type { ThemePreview } from '@/lib/workbench/views/themes/preview-theme';

const ASK_AFTER_MS = 200;

export interface Previewed {
  /** The last one that could be made. */
  preview?: ThemePreview;
  /** What the last edit that moved anyone did to the queue. */
  moves?: { enter: string[]; leave: string[] };
  problem?: string;
  isCurrent: boolean;
}

function movesBetween(
  { queue: before }: ThemePreview,
  { queue: after }: ThemePreview,
): NonNullable<Previewed['moves']> {
  const only = (some: typeof before, others: typeof before): string[] => {
    const ids = new Set(others.map(([id]) => id));
    return some.flatMap(([id, name]) => (ids.has(id) ? [] : name));
  };
  return { enter: only(after, before), leave: only(before, after) };
}

/** The server's ranking, a moment after the typing stops. */
export function usePreview(draft: string, query: { theme?: string; find: string; shown: string }): Previewed {
  const address = withQuery('/themes/preview', query);
  const [answer, setAnswer] = useState<Omit<Previewed, 'isCurrent'> & { address?: string; draft?: string }>({});
  useEffect(() => {
    const asking = new AbortController();
    async function ask(): Promise<void> {
      const response = await fetch(address, {
        method: 'POST',
        body: draft,
        headers: { 'x-requested-with': 'quorum' },
        signal: asking.signal,
      });
      if (!response.ok) return refuse(await refusalOf(response));
      const preview = (await response.json()) as ThemePreview;
      setAnswer((last) => ({
        address,
        draft,
        preview,
        moves: last.draft === draft ? last.moves : last.preview && movesBetween(last.preview, preview),
      }));
    }
    function refuse(problem: string): void {
      if (!asking.signal.aborted) setAnswer((last) => ({ ...last, address, draft, problem }));
    }
    const timer = setTimeout(
      () => void ask().catch(() => refuse('The server did not answer. The next change tries again.')),
      ASK_AFTER_MS,
    );
    return () => {
      clearTimeout(timer);
      asking.abort();
    };
  }, [address, draft]);
  return { ...answer, isCurrent: answer.address === address && answer.draft === draft };
}
