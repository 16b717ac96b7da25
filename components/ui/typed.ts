import { useEffect, useRef, type RefObject } from 'react';

type TextField = HTMLInputElement | HTMLTextAreaElement;

const isTextField = (element: Element): element is TextField =>
  element instanceof HTMLTextAreaElement ||
  (element instanceof HTMLInputElement && !['hidden', 'file', 'checkbox', 'radio', 'submit'].includes(element.type));

export const isEdited = (element: Element): boolean =>
  element instanceof HTMLSelectElement
    ? element.selectedIndex !==
      Math.max(
        0,
        [...element.options].findIndex((option) => option.defaultSelected),
      )
    : isTextField(element) && element.value !== element.defaultValue;

/** Empties a form that has been sent, unless someone has gone on typing in it meanwhile. */
export function resetIfAsSent(form: HTMLFormElement, sent: FormData): void {
  const fields = [...form.elements].filter(isTextField).filter(({ name, disabled }) => name && !disabled);
  if (fields.every(({ name, value }) => sent.getAll(name).includes(value))) form.reset();
}

/** For a field that is changed without typing: its form hears of each new value, as it does from the browser's own. */
export function useTellsForm<Inside extends Element>(value: unknown): RefObject<Inside | null> {
  const element = useRef<Inside>(null);
  const told = useRef(value);
  useEffect(() => {
    if (told.current !== value) element.current?.parentElement?.dispatchEvent(new Event('input', { bubbles: true }));
    told.current = value;
  });
  return element;
}

/** React hears of a value only if it is set past its own tracking. */
export function typeInto(field: TextField | null, value: string): void {
  if (!field || field.value === value) return;
  Reflect.set(Object.getPrototypeOf(field) as object, 'value', value, field);
  field.dispatchEvent(new Event('input', { bubbles: true }));
}
