'use client';

import type { ReactNode } from 'react';
import { formatMoment } from '@/lib/wording/format';
import { useReady } from './form';

/** A time in the reader's zone, which it names. The server cannot know that zone, and gives UTC. */
export function Moment({ at }: { at: string }): ReactNode {
  const zone = useReady() ? Intl.DateTimeFormat().resolvedOptions().timeZone : undefined;
  return <time dateTime={at}>{formatMoment(at, zone)}</time>;
}
