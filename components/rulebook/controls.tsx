'use client';

import clsx from 'clsx';
import { ArrowUp, Plus } from 'lucide-react';
import { useId, useState, type ComponentProps, type ReactNode } from 'react';
import { Checkbox, Input, Options, Select, type Labelled } from '@/components/ui/field';
import { capitalised } from '@/lib/wording/format';
import { pathOf, useEditing, usePart } from './editing';
import { NOTATIONS, type Notation } from './notations';
import { isFields, type Typed } from './yaml-draft';

type At = Labelled & { at: string };

export const GRID = 'grid items-start gap-3 sm:grid-cols-2';

export const Small = (props: ComponentProps<'button'>): ReactNode => (
  <button
    type="button"
    {...props}
    className="inline-flex min-h-7 cursor-pointer items-center gap-1 justify-self-start text-xs font-medium text-accent [&>svg]:size-3.5"
  />
);

/** Shows what is being typed, and not what that reads back as, until the focus leaves. */
export function Typing({
  shown,
  onText,
  ...props
}: ComponentProps<typeof Input> & { shown: string; onText(text: string): void }): ReactNode {
  const [typed, setTyped] = useState<string>();
  return (
    <Input
      {...props}
      autoComplete="off"
      value={typed ?? shown}
      onBlur={() => setTyped(undefined)}
      onChange={({ target }) => {
        setTyped(target.value);
        onText(target.value.trim());
      }}
    />
  );
}

interface EntryProps extends At {
  as?: Notation;
  /** Several values, with commas or semicolons between them. */
  many?: boolean;
  offers?: readonly string[];
  placeholder?: string;
  className?: string;
  /** What an empty field writes, where the rules need the field to be there. */
  blank?: string;
}

/** A typed value, read as people write it. */
export function Entry({ at, as = 'text', many, offers, blank, label, ...props }: EntryProps): ReactNode {
  const { value, text, put, marks } = usePart(at, many);
  const list = useId();
  const { shown, read } = NOTATIONS[as];
  const items = (typed: string): Typed =>
    typed
      .split(as === 'percent' ? /\s*(?:;|,\s)\s*/ : /\s*[,;]\s*/)
      .filter(Boolean)
      .map(read);
  return (
    <>
      <Typing
        {...props}
        {...marks}
        label={as === 'percent' ? `${label}, in percent` : label}
        list={offers && list}
        shown={Array.isArray(value) ? value.map((item) => shown(String(item))).join(', ') : shown(text)}
        onText={(typed) => put(typed ? (many ? items(typed) : read(typed)) : blank)}
      />
      {offers && (
        <datalist id={list}>
          {offers.map((offer) => (
            <option key={offer} value={offer} />
          ))}
        </datalist>
      )}
    </>
  );
}

export type Choices = readonly (readonly [value: string, label: string])[];

/** The empty value stands for a field that is left out. */
export function Choice({
  at,
  options,
  onChosen,
  ...props
}: At & { options: Choices; onChosen?(value: string): void }): ReactNode {
  const { text, put, marks } = usePart(at);
  return (
    <Select
      {...props}
      {...marks}
      value={text}
      onChange={({ target }) => (put(target.value || undefined), onChosen?.(target.value))}
    >
      <Options options={options.some(([value]) => value === text) ? options : [[text, text || 'Choose'], ...options]} />
    </Select>
  );
}

export interface Alternative {
  label: string;
  /** Whether a value is of this kind. */
  fits(value: Typed): boolean;
  /** What it starts with. */
  fresh: Typed | ((was: Record<string, Typed>) => Typed);
  fields?: ReactNode;
}

export const having =
  (key: string, wanted?: string) =>
  (value: Typed): boolean =>
    isFields(value) && value[key] !== undefined && (wanted === undefined || value[key] === wanted);

/** One of several kinds of thing, each with fields of its own. */
export function OneOf({ at, options, ...props }: At & { options: readonly Alternative[] }): ReactNode {
  const { value, put, marks } = usePart(at);
  const chosen = options.find(({ fits }) => fits(value));
  function choose(label: string): void {
    const fresh = options.find((each) => each.label === label)?.fresh;
    put(typeof fresh === 'function' ? fresh(isFields(value) ? value : {}) : fresh);
  }
  return (
    <>
      <Select {...props} {...marks} value={chosen?.label ?? ''} onChange={({ target }) => choose(target.value)}>
        <Options any={chosen ? undefined : 'Choose'} options={options.map(({ label }) => [label, label])} />
      </Select>
      {chosen?.fields}
    </>
  );
}

export function Ticks({
  at,
  label,
  hint,
  options,
  read = String,
}: At & { options: Choices; read?(value: string): Typed }): ReactNode {
  const { value, put, marks } = usePart(at, true);
  const items = Array.isArray(value) ? value.map(String) : [];
  const change = (next: string[]): void => put(next.length > 0 ? next.map(read) : undefined);
  const others = items.filter((item) => !options.some(([each]) => each === item)).map((item) => [item, item] as const);
  return (
    <fieldset className="col-span-full" data-field={marks['data-field']}>
      <legend className="font-medium">{label}</legend>
      <div className="flex flex-wrap gap-x-4">
        {[...options, ...others].map(([each, name]) => (
          <Checkbox
            key={each}
            label={name}
            checked={items.includes(each)}
            onChange={({ target }) =>
              change(
                target.checked
                  ? [...items, each].sort((a, b) => Number(a) - Number(b) || 0)
                  : items.filter((item) => item !== each),
              )
            }
          />
        ))}
      </div>
      <p className={clsx('text-xs', marks.error ? 'font-medium text-bad' : 'text-muted')}>{marks.error ?? hint}</p>
    </fieldset>
  );
}

export function Fault({ at }: { at: string }): ReactNode {
  const { error } = usePart(at).marks;
  return error && <p className="col-span-full text-xs font-medium text-bad">{error}</p>;
}

/** A rule that an index can do without. */
export function Optional({ at, label, fresh, children }: At & { fresh: Typed; children?: ReactNode }): ReactNode {
  const { value, put } = usePart(at);
  return (
    <div className="col-span-full">
      <Checkbox
        label={label}
        checked={value !== undefined}
        onChange={({ target }) => put(target.checked ? fresh : undefined)}
      />
      <Fault at={at} />
      {value !== undefined && children && <div className={clsx(GRID, 'mt-1 ml-1.5 border-l-2 pl-4')}>{children}</div>}
    </div>
  );
}

interface ItemsProps {
  at: string;
  /** Of one item. */
  noun: string;
  fresh: Typed;
  /** Their order matters. */
  ordered?: boolean;
  children(at: string): ReactNode;
}

export function Items({ at, noun, fresh, ordered, children }: ItemsProps): ReactNode {
  const { set } = useEditing();
  const { value, put } = usePart(at);
  const items = Array.isArray(value) ? value : [];
  const path = pathOf(at);
  return (
    <>
      {items.map((item, i) => (
        <fieldset key={i} className="col-span-full min-w-0 rounded-md border px-3 pt-1.5 pb-2">
          <legend className="px-1 font-medium">
            {capitalised(noun)} {i + 1}
          </legend>
          <div className={GRID}>{children(`${at}.${i}`)}</div>
          <div className="mt-1 flex gap-4">
            <Small onClick={() => set(items.length > 1 ? [...path, i] : path, undefined)}>
              Remove {noun} {i + 1}
            </Small>
            {ordered && i > 0 && (
              <Small onClick={() => put(items.toSpliced(i - 1, 2, item, items[i - 1]))}>
                <ArrowUp aria-hidden /> Apply it earlier
              </Small>
            )}
          </div>
        </fieldset>
      ))}
      <div className="col-span-full">
        <Small onClick={() => set([...path, items.length], fresh)}>
          <Plus aria-hidden /> Add a {noun}
        </Small>
      </div>
    </>
  );
}

export function Section({ title, hint, children }: { title: string; hint?: string; children: ReactNode }): ReactNode {
  return (
    <section className="space-y-2 border-t pt-3 first:border-t-0 first:pt-0">
      <div>
        <h2 className="font-semibold">{title}</h2>
        {hint && <p className="text-xs text-muted">{hint}</p>}
      </div>
      <div className={GRID}>{children}</div>
    </section>
  );
}
