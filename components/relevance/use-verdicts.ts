'use client';

import { useEffect, useSyncExternalStore } from 'react';
import { assessAction } from '@/app/actions/relevance';
import { tryAction } from '@/components/ui/form';
import { toast } from '@/components/ui/toasts';
import type { Named } from '@/lib/wording/announcements/facts';
import type { Place } from '@/lib/workbench/decisions/relevance/assess';

/** What is typed for one company. */
export type Draft = Partial<
  Record<'verdict' | 'reason' | 'tier' | 'share' | 'fiscalYear' | 'documentId' | 'page', string>
>;

// Outside any component, so that a look at another tab of the review loses nothing.
const drafts = new Map<string, Draft>();
const saves = new Map<string, 'saving' | { error: string }>();
const listeners = new Set<() => void>();
let changes = 0;

function note(key: string, state?: 'saving' | { error: string }): void {
  if (state) saves.set(key, state);
  else saves.delete(key);
  changes++;
  listeners.forEach((listener) => listener());
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export interface Verdicts {
  draftOf(id: string): Draft;
  type(id: string, draft: Draft): void;
  isSaving(id: string): boolean;
  errorOf(id: string): string | undefined;
  /** Sends a company's draft, and says whether it is saved and nothing has been typed for it since. */
  save(entry: Named, seen: string): Promise<boolean>;
  busy: boolean;
}

/** Each company's verdict on its way to the server, so that the analyst can go on to the next at once. */
export function useVerdicts(place: Place): Verdicts {
  useSyncExternalStore(
    subscribe,
    () => changes,
    () => 0,
  );
  const keyOf = (id: string): string => [...Object.values(place), id].join(' ');
  useEffect(() => {
    const warn = (event: Event): void =>
      void ([...drafts.values()].some(({ reason }) => reason) && event.preventDefault());
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, []);

  return {
    draftOf: (id) => drafts.get(keyOf(id)) ?? {},
    type: (id, draft) => void drafts.set(keyOf(id), draft),
    isSaving: (id) => saves.get(keyOf(id)) === 'saving',
    errorOf(id) {
      const state = saves.get(keyOf(id));
      return typeof state === 'object' ? state.error : undefined;
    },
    async save({ id, name }, seen) {
      const [key, data] = [keyOf(id), new FormData()];
      const sent = drafts.get(key);
      for (const [field, value] of Object.entries({ ...place, ...sent, securityId: id, seen }))
        data.set(field, value ?? '');
      note(key, 'saving');
      const { error } = await tryAction(assessAction, data);
      const isDone = !error && drafts.get(key) === sent;
      if (isDone) drafts.delete(key);
      note(key, error ? { error } : undefined);
      if (!error) toast(`The verdict on ${name} is saved.`);
      return isDone;
    },
    busy: [...saves.values()].includes('saving'),
  };
}
