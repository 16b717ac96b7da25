'use client';

import { useEffect, useRef, useState } from 'react';
import { refusalOf } from '@/components/ui/transfer';
import { setUrlState } from '@/components/ui/use-url-state';
import { withQuery } from '@/lib/wording/paths';
import type { DraftView } from '@/lib/workbench/decisions/rulebook/drafts';
import type { DraftCheck } from '@/lib/workbench/views/indices/preview-draft';

const CHECK_AFTER_MS = 300;
/** What a browser still sends once its page is gone. */
const KEEPALIVE_LETTERS = 20_000;

export interface Checked {
  check?: DraftCheck;
  /** Whether the check is of the text as it is now. */
  isCurrent: boolean;
  saving: 'untouched' | 'saving' | 'saved' | 'failed';
}

/** The server's verdict, a moment after the typing stops. Once the rules are changed, the same request saves them. */
export function useCheck(
  yaml: string,
  { yaml: first, draftId, basedOn }: DraftView,
  index: string | undefined,
): Checked {
  const [answer, setAnswer] = useState<{ yaml: string; check?: DraftCheck; failed?: boolean }>();
  const [isTouched, setTouched] = useState(false);
  if (yaml !== first && !isTouched) setTouched(true);
  // One after the other, so that an earlier text is never saved over a later one.
  const last = useRef<Promise<unknown>>(undefined);
  const unsent = useRef<() => unknown>(undefined);

  useEffect(() => {
    if (isTouched) setUrlState({ saved: draftId });
  }, [isTouched, draftId]);

  useEffect(() => {
    let isStale = false;
    async function ask(): Promise<void> {
      unsent.current = undefined;
      const address = withQuery('/indices/new/check', {
        index,
        saveAs: isTouched ? draftId : undefined,
        basedOn: basedOn?.toString(),
      });
      const options = {
        method: 'POST',
        body: yaml,
        headers: { 'x-requested-with': 'quorum' },
        keepalive: yaml.length < KEEPALIVE_LETTERS,
      };
      try {
        const response = await fetch(address, options);
        const check = response.ok
          ? ((await response.json()) as DraftCheck)
          : { problems: [{ message: await refusalOf(response) }], rules: [] };
        if (!isStale) setAnswer({ yaml, check, failed: !response.ok });
      } catch {
        if (!isStale) setAnswer((earlier) => ({ ...earlier, yaml, failed: true }));
      }
    }
    unsent.current = isTouched ? ask : undefined;
    const timer = setTimeout(
      () => void (last.current = Promise.resolve(last.current).then(() => (isStale ? undefined : ask()))),
      CHECK_AFTER_MS,
    );
    return () => {
      isStale = true;
      clearTimeout(timer);
    };
  }, [yaml, index, isTouched, draftId, basedOn]);

  useEffect(() => {
    const flush = (): unknown => unsent.current?.();
    addEventListener('pagehide', flush);
    return () => {
      removeEventListener('pagehide', flush);
      void Promise.resolve(last.current).then(flush);
    };
  }, []);

  const isCurrent = answer?.yaml === yaml;
  return {
    check: answer?.check,
    isCurrent,
    saving: !isTouched ? 'untouched' : !isCurrent ? 'saving' : answer.failed ? 'failed' : 'saved',
  };
}
