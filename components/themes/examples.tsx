'use client';

import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Card } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import type { ThemePreview } from '@/lib/workbench/views/themes/preview-theme';

interface Props {
  preview?: ThemePreview;
  isCurrent: boolean;
  examples: string[];
  find: string;
  onFind(text: string): void;
  onExamples(ids: string[]): void;
  onPhrase(words: string): void;
}

const PILL =
  'inline-flex min-h-7 max-w-full cursor-pointer items-center gap-1 rounded-full border px-2.5 text-xs font-medium hover:bg-sunken [&>svg]:size-3.5 [&>svg]:shrink-0';

/** Known members, and the phrases that they suggest. */
export function Examples({ preview, isCurrent, examples, find, onFind, onExamples, onPhrase }: Props): ReactNode {
  const { found = [], phrases = [] } = preview ?? {};
  return (
    <Card
      title="Examples"
      hint="A few companies that you know belong. They find others and suggest phrases, and change no score."
    >
      <Input
        label="Find a company"
        type="search"
        placeholder="A name, an id, or what it does"
        autoComplete="off"
        value={find}
        onChange={({ target }) => onFind(target.value)}
      />
      {find.trim() && (
        <ul aria-label="Found" className="divide-y rounded-md border">
          {found.map(({ id, name }) => (
            <li key={id}>
              <button
                type="button"
                onClick={() => (onExamples([...new Set([...examples, id])]), onFind(''))}
                className="flex min-h-9 w-full cursor-pointer items-center gap-2 px-3 text-left hover:bg-page"
              >
                <Plus aria-hidden className="size-4 shrink-0 text-accent" />
                <span className="grow truncate">{name}</span>
                <span className="text-xs text-muted">{id}</span>
              </button>
            </li>
          ))}
          {found.length === 0 && (
            <li className="px-3 py-2 text-muted">{isCurrent ? 'No company has these words.' : 'Looking…'}</li>
          )}
        </ul>
      )}
      {examples.length > 0 && (
        <ul aria-label="Examples" className="flex flex-wrap gap-1.5">
          {examples.map((id) => {
            const { name = id, isDescribed = true } = preview?.examples.find((each) => each.id === id) ?? {};
            return (
              <li key={id} className="max-w-full">
                <button
                  type="button"
                  className={`${PILL} bg-accent-soft text-accent`}
                  onClick={() => onExamples(examples.filter((each) => each !== id))}
                >
                  <span className="sr-only">Remove</span>
                  <span className="truncate">
                    {name}
                    {!isDescribed && ' (no description, so it finds nobody)'}
                  </span>
                  <X aria-hidden />
                </button>
              </li>
            );
          })}
        </ul>
      )}
      {phrases.length > 0 && (
        <div role="group" aria-label="Suggested phrases" className="space-y-1.5">
          <p className="text-xs text-muted">What the members have in common, and the theme does not match yet:</p>
          <div className="flex flex-wrap gap-1.5">
            {phrases.map((words) => (
              <button key={words} type="button" className={PILL} disabled={!isCurrent} onClick={() => onPhrase(words)}>
                <Plus aria-hidden /> {words}
              </button>
            ))}
          </div>
        </div>
      )}
    </Card>
  );
}
