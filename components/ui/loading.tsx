import type { ReactNode } from 'react';
import { LongWait } from './long-wait';

export function Loading(): ReactNode {
  return (
    <div role="status" className="space-y-4">
      <span className="sr-only">Loading</span>
      <LongWait />
      <div className="h-16 rounded-lg bg-line/60 motion-safe:animate-pulse" />
      <div className="h-72 rounded-lg bg-line/60 motion-safe:animate-pulse" />
    </div>
  );
}
