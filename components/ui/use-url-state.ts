'use client';

import { useSearchParams } from 'next/navigation';

function addressWith(changes: Record<string, string | undefined>): URL {
  const url = new URL(window.location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value) url.searchParams.set(name, value);
    else url.searchParams.delete(name);
  }
  return url;
}

/** Changes the address without asking the server again. An empty value removes its parameter. */
export const setUrlState = (changes: Record<string, string | undefined>): void =>
  window.history.replaceState(null, '', addressWith(changes));

/** For a change that builds on the one before: a render shows the address a moment late. */
export const urlStateNow = (name: string): string | undefined =>
  new URLSearchParams(window.location.search).get(name) ?? undefined;

export function useUrlState(name: string): string | undefined {
  return useSearchParams().get(name) ?? undefined;
}

let opened: string | undefined;

/** A drawer is a step in the history, so that Back closes it and stays on the page. */
export function openDrawer(name: string, value: string): void {
  window.history.pushState(null, '', addressWith({ [name]: value }));
  opened = window.location.href;
}

export function closeDrawer(name: string): void {
  // One that a link has opened has no step of its own to go back by.
  if (opened === window.location.href) window.history.back();
  else setUrlState({ [name]: undefined });
  opened = undefined;
}
