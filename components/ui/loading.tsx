import type { ReactNode } from 'react';

export function Loading(): ReactNode {
  return (
    <div role="status" className="space-y-4 motion-safe:animate-pulse">
      <span className="sr-only">Loading</span>
      <div className="h-16 rounded-lg bg-line/60" />
      <div className="h-72 rounded-lg bg-line/60" />
    </div>
  );
}
