'use client';

import type { ReactNode } from 'react';
import { formatMoment } from '@/lib/wording/format';
import { useReady } from './form';

/** The reader's time zone. The server cannot know it, and gives UTC. */
export const useZone = (): string | undefined =>
  useReady() ? Intl.DateTimeFormat().resolvedOptions().timeZone : undefined;

/** A time in the reader's zone, which it names. */
export function Moment({ at }: { at: string }): ReactNode {
  return <time dateTime={at}>{formatMoment(at, useZone())}</time>;
}
