'use client';

import { Plus, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Small } from '@/components/rulebook/controls';
import { Input } from '@/components/ui/field';
import { phraseOf, type TypedPhrase, type TypedTheme } from './typed-theme';

type Part = TypedTheme['subThemes'][number];

const LINE =
  'grid grid-cols-[minmax(0,1fr)_3.5rem_1.75rem] items-start gap-1.5 sm:grid-cols-[minmax(0,1fr)_8rem_3.5rem_1.75rem]';

function PhraseLine({
  phrase,
  label,
  onChange,
}: {
  phrase: TypedPhrase;
  label: string;
  onChange(next?: TypedPhrase): void;
}): ReactNode {
  const field = (name: keyof TypedPhrase) => ({
    value: phrase[name],
    autoComplete: 'off',
    onChange: ({ target }: { target: { value: string } }) => onChange({ ...phrase, [name]: target.value }),
  });
  return (
    <li className={LINE}>
      <textarea {...field('any')} aria-label={label} rows={1} className="control field-sizing-content resize-none" />
      <textarea
        {...field('with')}
        aria-label={`${label}, only with`}
        rows={1}
        placeholder="In any sentence"
        className="control field-sizing-content resize-none max-sm:order-last max-sm:col-span-2 max-sm:mb-2"
      />
      <input {...field('weight')} aria-label={`${label}, weight`} inputMode="decimal" className="control text-right" />
      <button
        type="button"
        aria-label={`Remove ${label.toLowerCase()}`}
        onClick={() => onChange()}
        className="flex h-9 cursor-pointer items-center justify-center text-muted hover:text-bad"
      >
        <X aria-hidden className="size-4" />
      </button>
    </li>
  );
}

/** A theme's parts, each with its phrases. */
export function PhraseFields({ parts, onChange }: { parts: Part[]; onChange(parts: Part[]): void }): ReactNode {
  const replaced = <Item,>(all: Item[], at: number, item?: Item): Item[] =>
    item ? all.with(at, item) : all.toSpliced(at, 1);
  return (
    <>
      {parts.map((part, at) => {
        const put = (next?: Part): void => onChange(replaced(parts, at, next));
        const before = parts.slice(0, at).flatMap(({ phrases }) => phrases).length;
        return (
          <section key={at} className="space-y-1.5 border-t pt-3 first:border-t-0 first:pt-0">
            <Input
              label={`Sub-theme ${at + 1}`}
              value={part.name}
              placeholder="Named as the theme"
              autoComplete="off"
              onChange={({ target }) => put({ ...part, name: target.value })}
            />
            <p aria-hidden className={`${LINE} pt-1 text-xs text-muted`}>
              <span>Synonyms, with commas between</span>
              <span className="max-sm:hidden">Only with</span>
              <span>Weight</span>
            </p>
            <ul className="space-y-1.5">
              {part.phrases.map((phrase, i) => (
                <PhraseLine
                  key={i}
                  phrase={phrase}
                  label={`Phrase ${before + i + 1}`}
                  onChange={(next) => put({ ...part, phrases: replaced(part.phrases, i, next) })}
                />
              ))}
            </ul>
            <div className="flex gap-4">
              <Small onClick={() => put({ ...part, phrases: [...part.phrases, phraseOf()] })}>
                <Plus aria-hidden /> Add a phrase
              </Small>
              {parts.length > 1 && <Small onClick={() => put()}>Remove sub-theme {at + 1}</Small>}
            </div>
          </section>
        );
      })}
      <Small onClick={() => onChange([...parts, { name: '', phrases: [phraseOf()] }])}>
        <Plus aria-hidden /> Add a sub-theme
      </Small>
    </>
  );
}
