'use client';

import { usePathname } from 'next/navigation';
import { useEffect, useEffectEvent, useRef, useState, type RefObject } from 'react';
import { typeInto } from './typed';

/** Of all that is kept, and forgotten on signing out. */
export const PREFIX = 'typed ';

/** What names a form on its page. Its other values, such as a fingerprint, change while it stays the same form. */
const NAMING = /Id$|^(slug|key|hash|follows)$/;

export const forgetTyped = (): void =>
  Object.keys(sessionStorage)
    .filter((key) => key.startsWith(PREFIX))
    .forEach((key) => sessionStorage.removeItem(key));

const areasOf = (form: HTMLFormElement | null): HTMLTextAreaElement[] =>
  [...(form?.querySelectorAll('textarea') ?? [])].filter(({ name }) => name);

interface KeptText {
  /** Some text is back that was typed here before, and never sent. */
  isRestored: boolean;
  keep(): void;
  forget(): void;
  discard(): void;
}

/** Keeps a form's unsent prose for as long as the browser's tab is open, through other pages and reloads. */
export function useKeptText(
  form: RefObject<HTMLFormElement | null>,
  values: Record<string, string | undefined>,
): KeptText {
  const name =
    PREFIX +
    [
      usePathname(),
      ...Object.entries(values).flatMap(([field, value]) => (NAMING.test(field) ? (value ?? []) : [])),
    ].join(' ');
  const keyOf = (area: HTMLTextAreaElement): string => `${name} ${area.labels[0]?.textContent}`;
  const starts = useRef(new Map<string, string>());
  const [isRestored, setRestored] = useState(false);

  const restore = useEffectEvent(() => {
    for (const area of areasOf(form.current)) {
      starts.current.set(area.name, area.defaultValue);
      const [start, text] = JSON.parse(sessionStorage.getItem(keyOf(area)) ?? '[]') as (string | undefined)[];
      // Not over a text that has changed since, or that someone has begun to type.
      if (text === undefined || start !== area.value) continue;
      typeInto(area, text);
      area.closest('details')?.setAttribute('open', '');
      setRestored(true);
    }
  });
  useEffect(() => {
    // A frame later, the fields have set themselves up.
    const frame = requestAnimationFrame(() => restore());
    return () => cancelAnimationFrame(frame);
  }, [name]);

  function forget(): void {
    for (const area of areasOf(form.current)) sessionStorage.removeItem(keyOf(area));
    setRestored(false);
  }
  return {
    isRestored,
    forget,
    keep() {
      for (const area of areasOf(form.current)) {
        const start = starts.current.get(area.name) ?? '';
        if (area.value === start || !area.value) sessionStorage.removeItem(keyOf(area));
        else sessionStorage.setItem(keyOf(area), JSON.stringify([start, area.value]));
      }
    },
    discard() {
      for (const area of areasOf(form.current)) typeInto(area, starts.current.get(area.name) ?? '');
      forget();
    },
  };
}
