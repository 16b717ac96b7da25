'use client';

import { Autocomplete } from '@base-ui/react/autocomplete';
import { Dialog } from '@base-ui/react/dialog';
import clsx from 'clsx';
import { Search } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { BACKDROP, POPUP, POPUP_ITEM } from '@/components/ui/popup';
import type { Found, FoundGroup } from '@/lib/workbench/views/search';

function Results({ onLeave }: { onLeave(): void }): ReactNode {
  const router = useRouter();
  const [query, setQuery] = useState('');
  const [answer, setAnswer] = useState<{ query: string; groups?: FoundGroup[] }>({ query, groups: [] });
  useEffect(() => {
    const stop = new AbortController();
    fetch(`/search?q=${encodeURIComponent(query.toWellFormed())}`, { signal: stop.signal })
      .then((response) => (response.ok ? (response.json() as Promise<FoundGroup[]>) : undefined))
      .catch(() => undefined)
      .then((groups) => stop.signal.aborted || setAnswer({ query, groups }), reportError);
    return () => stop.abort();
  }, [query]);

  const open = ({ path }: Found): void => {
    onLeave();
    router.push(path);
  };
  // Enter before the answer has come opens the best match of that answer, and not of the one before.
  const isBehind = answer.query !== query;
  const [entered, setEntered] = useState<string>();
  const openBest = useEffectEvent((best?: Found) => best && open(best));
  useEffect(() => {
    if (entered === answer.query) openBest(answer.groups?.at(0)?.items[0]);
  }, [entered, answer]);

  const status = !answer.groups
    ? 'The server did not answer. Check your connection, and that you are still signed in.'
    : !query.trim()
      ? 'Type a name, a ticker or an ISIN.'
      : answer.groups.length === 0 && (isBehind ? 'Looking…' : 'Nothing that you may open has that name.');
  return (
    <Autocomplete.Root
      open
      inline
      filter={null}
      items={answer.groups ?? []}
      value={query}
      onValueChange={(text, { reason }) => reason !== 'item-press' && setQuery(text)}
      autoHighlight="always"
      keepHighlight
    >
      <Autocomplete.Input
        aria-label="Search"
        placeholder="Indices, companies, decisions, announcements"
        onKeyDown={(event) => {
          if (event.key !== 'Enter' || !isBehind) return;
          event.preventBaseUIHandler();
          setEntered(query);
        }}
        className="w-full rounded-t-lg border-b px-4 py-3 text-base outline-none placeholder:text-muted"
      />
      <Autocomplete.Status className="px-4 py-3 text-muted empty:hidden">{status}</Autocomplete.Status>
      <Autocomplete.List aria-label="Found" className="max-h-[65dvh] overflow-y-auto p-1.5 empty:p-0">
        {(group: FoundGroup) => (
          <Autocomplete.Group key={group.title} items={group.items}>
            <Autocomplete.GroupLabel className="px-2.5 pt-2 pb-1 text-xs font-semibold text-muted">
              {group.title}
            </Autocomplete.GroupLabel>
            <Autocomplete.Collection>
              {(item: Found) => (
                <Autocomplete.Item key={item.id} value={item} onClick={() => open(item)} className={POPUP_ITEM}>
                  <span className="min-w-0 grow wrap-anywhere">{item.name}</span>{' '}
                  <span className="shrink-0 text-xs text-muted">{item.note}</span>
                </Autocomplete.Item>
              )}
            </Autocomplete.Collection>
          </Autocomplete.Group>
        )}
      </Autocomplete.List>
    </Autocomplete.Root>
  );
}

/** The one search. The slash opens it from anywhere but a text field, and Ctrl-K from there too. */
export function SearchBox({ className }: { className: string }): ReactNode {
  const [open, setOpen] = useState(false);
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const isTyping = event.target instanceof Element && event.target.matches('input, textarea, select');
      if (event.ctrlKey || event.metaKey ? event.key !== 'k' : event.key !== '/' || isTyping) return;
      event.preventDefault();
      setOpen(true);
    }
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger aria-keyshortcuts="/ Control+K" className={className}>
        <Search aria-hidden className="size-4" /> <span className="max-lg:sr-only">Search</span>
        <kbd aria-hidden className="ml-auto rounded border border-rail-raised px-1.5 font-sans text-xs max-lg:hidden">
          /
        </kbd>
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Backdrop className={BACKDROP} />
        <Dialog.Popup
          aria-label="Search"
          className={clsx(
            POPUP,
            'fixed top-3 left-1/2 z-50 w-[min(40rem,calc(100vw-1.5rem))] -translate-x-1/2 sm:top-20',
          )}
        >
          <Results onLeave={() => setOpen(false)} />
          <Dialog.Close className="sr-only">Close</Dialog.Close>
        </Dialog.Popup>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
