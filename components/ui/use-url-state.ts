'use client';

import { useSearchParams } from 'next/navigation';

/** Changes the address without asking the server again. An empty value removes its parameter. */
export function setUrlState(changes: Record<string, string | undefined>): void {
  const url = new URL(window.location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value) url.searchParams.set(name, value);
    else url.searchParams.delete(name);
  }
  window.history.replaceState(null, '', url);
}

export function useUrlState(name: string): string | undefined {
  return useSearchParams().get(name) ?? undefined;
}
