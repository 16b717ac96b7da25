'use client';

import clsx from 'clsx';
import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Disclosure } from '@/components/ui/card';
import { Checkbox, Input, Options, Select } from '@/components/ui/field';
import type { Shape } from '@/lib/files/rulebooks/form-shape';
import { capitalised } from '@/lib/wording/format';
import { fieldName } from '@/lib/wording/rule-changes';
import { choiceTerm } from '@/lib/wording/rule-words';
import { Small, Typing } from './controls';
import { pathOf, useEditing, useError, valueAt } from './editing';
import { MeasureField } from './measure-field';
import { asText, isFields, type FieldPath, type Typed } from './yaml-draft';

interface Props<Kind extends Shape['kind'] = Shape['kind']> {
  shape: Extract<Shape, { kind: Kind }>;
  path: FieldPath;
  value: Typed;
  label: string;
}

const LABELS: Record<string, string> = {
  fx: 'Exchange rate',
  isin: 'ISIN',
  wkn: 'WKN',
  ric: 'RIC',
  nth: 'Which one',
  of: 'Counted from',
  in: 'One of',
  notIn: 'None of',
  unless: 'Conditions for exemption',
  ties: 'Tie-breaks',
};
const labelOf = (name: string): string =>
  LABELS[name] ?? capitalised(name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`));

const choiceName = (path: FieldPath, choice: string): string =>
  capitalised(choiceTerm(String(path.at(-1)), choice, 'en') ?? choice);

const isSimple = (shape: Shape): boolean =>
  shape.kind === 'value' || shape.kind === 'measure' || (shape.kind === 'list' && shape.item.kind === 'value');

const emptyOf = (shape: Shape): Typed =>
  shape.kind === 'measure'
    ? 'market-cap'
    : shape.kind === 'value'
      ? (shape.choices?.[0] ?? '')
      : shape.kind === 'list'
        ? []
        : shape.kind === 'either'
          ? shape.tag
            ? { [shape.tag]: shape.options[0][0] }
            : emptyOf(shape.options[0][1])
          : {};

const ErrorLine = ({ path }: { path: FieldPath }): ReactNode => {
  const error = useError(path);
  return error && <p className="col-span-full text-xs font-medium text-bad">{error}</p>;
};

function ValueField({ shape, path, value, label }: Props<'value'>): ReactNode {
  const { set } = useEditing();
  const shown = typeof value === 'string' ? value : '';
  const shared = { label, hint: shape.hint, error: useError(path), 'data-field': fieldName(path) };
  if (!shape.choices)
    return (
      <Typing
        {...shared}
        shown={shown}
        placeholder={shape.fallback}
        onText={(text) => set(path, text ? (shape.text ? asText(text) : text) : undefined)}
      />
    );
  return (
    <Select {...shared} value={shown} onChange={({ target }) => set(path, target.value || undefined)}>
      <Options
        any={shape.fallback ? `${shape.fallback} (default)` : shape.optional ? 'None' : 'Choose'}
        options={shape.choices.map((choice) => [choice, choiceName(path, choice)])}
      />
    </Select>
  );
}

function ValuesField({ shape, path, value, label }: Props<'list'>): ReactNode {
  const { set } = useEditing();
  const error = useError(path, true);
  const items = Array.isArray(value) ? value.map(String) : [];
  const { choices, text } = shape.item as Props<'value'>['shape'];
  const put = (all: string[]): void =>
    set(path, all.length > 0 ? all.map((item) => (text ? asText(item) : item)) : undefined);
  if (!choices)
    return (
      <Typing
        label={label}
        hint={shape.hint ?? 'With commas between'}
        error={error}
        data-field={fieldName(path)}
        shown={items.join(', ')}
        onText={(typed) => put(typed.split(/\s*[,;]\s*/).filter(Boolean))}
      />
    );
  return (
    <fieldset className="col-span-full">
      <legend className="font-medium">{label}</legend>
      <div className="flex flex-wrap gap-x-4">
        {choices.map((choice) => (
          <Checkbox
            key={choice}
            label={choiceName(path, choice)}
            checked={items.includes(choice)}
            onChange={({ target }) =>
              put(target.checked ? [...items, choice] : items.filter((item) => item !== choice))
            }
          />
        ))}
      </div>
      <p className={clsx('text-xs', error ? 'font-medium text-bad' : 'text-muted')}>{error ?? shape.hint}</p>
    </fieldset>
  );
}

/** A part with parts of its own. At the top it folds away, until something in it is wrong. */
function Group({
  shape,
  path,
  value,
  label,
  removes = shape.optional ? path : undefined,
}: Props & { /** What goes when it is removed. */ removes?: FieldPath }): ReactNode {
  const { set } = useEditing();
  const faulty = !!useError(path, true);
  const [opened, setOpened] = useState(false);
  if (faulty && !opened) setOpened(true);
  const body =
    shape.optional && value === undefined ? (
      <Small onClick={() => set(path, emptyOf(shape))}>
        <Plus aria-hidden /> Add {label.toLowerCase()}
      </Small>
    ) : (
      <div className="grid gap-3 sm:grid-cols-2">
        {shape.hint && <p className="col-span-full text-xs text-muted">{shape.hint}</p>}
        <ErrorLine path={path} />
        <ShapeFields {...{ shape, path, value, label }} />
        {removes && (
          <div className="col-span-full">
            <Small onClick={() => set(removes, undefined)}>Remove {label.toLowerCase()}</Small>
          </div>
        )}
      </div>
    );
  if (path.length === 1)
    return (
      <div className="col-span-full border-t pt-2">
        <Disclosure summary={label} open={opened || undefined}>
          {body}
        </Disclosure>
      </div>
    );
  if (shape.optional && value === undefined) return <div className="col-span-full">{body}</div>;
  return (
    <fieldset className="col-span-full min-w-0 rounded-md border px-3 pt-1.5 pb-3">
      <legend className="px-1 font-medium">{label}</legend>
      {body}
    </fieldset>
  );
}

function EitherField({ shape: { tag, options }, path, value, label }: Props<'either'>): ReactNode {
  const { set } = useEditing();
  const fields = isFields(value) ? value : {};
  const namesOf = (shape: Shape): string[] => (shape.kind === 'fields' ? shape.fields.map(([name]) => name) : []);
  const fits = ([name, shape]: [string, Shape]): boolean =>
    tag
      ? fields[tag] === name
      : isFields(value)
        ? namesOf(shape).some((each) => each in fields)
        : shape.kind === 'value' && value !== undefined;
  // An option whose fields are all still empty shows in nothing but the choice itself.
  const [picked, pick] = useState(tag ? '' : options[0][0]);
  const [chosen = '', shape] = options.find(fits) ?? options.find(([name]) => !tag && name === picked) ?? [];

  function choose(name: string): void {
    const next = options.find(([each]) => each === name)?.[1];
    const kept = Object.entries(fields).filter(([field]) => next && namesOf(next).includes(field));
    pick(name);
    set(path, next && (tag ? { [tag]: name, ...Object.fromEntries(kept) } : emptyOf(next)));
  }

  return (
    <>
      <Select
        label={tag ? labelOf(tag) : 'Given as'}
        error={useError([...path, tag ?? ''])}
        data-field={fieldName([...path, tag ?? 'as'])}
        value={chosen}
        onChange={({ target }) => choose(target.value)}
      >
        <Options
          any={chosen ? undefined : 'Choose'}
          options={options.map(([name]) => [name, choiceName([tag ?? ''], name)])}
        />
      </Select>
      {shape && <ShapeFields {...{ shape, path, value, label }} />}
    </>
  );
}

function NamedFields({ shape: { item }, path, value }: Props<'named'>): ReactNode {
  const { set } = useEditing();
  const [name, setName] = useState('');
  return (
    <>
      {Object.entries(isFields(value) ? value : {}).map(([key, each]) => (
        <Part key={key} shape={{ ...item, optional: true }} path={[...path, key]} value={each} label={key} />
      ))}
      <div className="col-span-full flex items-end gap-2">
        <Input label="Name of a new entry" value={name} onChange={({ target }) => setName(target.value)} />
        <Button
          disabled={!name.trim()}
          onClick={() => {
            set([...path, name.trim()], emptyOf(item));
            setName('');
          }}
        >
          Add
        </Button>
      </div>
    </>
  );
}

const Part = (props: Props): ReactNode => (isSimple(props.shape) ? <ShapeFields {...props} /> : <Group {...props} />);

/** The fields for one part of a rulebook, whatever its shape. */
function ShapeFields({ shape, ...props }: Props): ReactNode {
  const { set } = useEditing();
  const { path, value, label } = props;
  if (shape.kind === 'value') return <ValueField shape={shape} {...props} />;
  if (shape.kind === 'measure') return <MeasureField at={path.join('.')} label={label} />;
  if (shape.kind === 'either') return <EitherField shape={shape} {...props} />;
  if (shape.kind === 'named') return <NamedFields shape={shape} {...props} />;
  if (shape.kind === 'fields')
    return shape.fields
      .toSorted(([, a], [, b]) => Number(isSimple(b)) - Number(isSimple(a)))
      .map(([name, field]) => (
        <Part
          key={name}
          shape={field}
          path={[...path, name]}
          value={isFields(value) ? value[name] : undefined}
          label={labelOf(name)}
        />
      ));
  if (isSimple(shape)) return <ValuesField shape={shape} {...props} />;
  const items = Array.isArray(value) ? value : [];
  const one = label.replace(/s( |$)/, '$1');
  return (
    <>
      {items.map((item, i) => (
        <Group
          key={i}
          shape={shape.item}
          path={[...path, i]}
          value={item}
          label={`${one} ${i + 1}`}
          removes={items.length > 1 ? [...path, i] : path}
        />
      ))}
      <div className="col-span-full">
        <Small onClick={() => set([...path, items.length], emptyOf(shape.item))}>
          <Plus aria-hidden /> Add {one.toLowerCase()}
        </Small>
      </div>
    </>
  );
}

/** The shape of a part, as its own tag has it. */
function shapeAt(shape: Shape | undefined, value: Typed, [step, ...rest]: FieldPath): Shape | undefined {
  const { tag = '', options = [] } = shape?.kind === 'either' ? shape : {};
  const own = options.find(([name]) => isFields(value) && value[tag] === name)?.[1] ?? shape;
  if (step === undefined) return own;
  return shapeAt(
    own?.kind === 'fields' ? own.fields.find(([name]) => name === step)?.[1] : undefined,
    valueAt(value, [step]),
    rest,
  );
}

/** Fields that no step has words of its own for, made from the format so that none is out of reach. */
export function AsInTheFormat({ at, only, except }: { at: string; only?: string[]; except?: string[] }): ReactNode {
  const { shape: whole, tree } = useEditing();
  const path = at ? pathOf(at) : [];
  const shape = shapeAt(whole, tree, path);
  if (!shape || shape.kind === 'either') return null;
  const wanted =
    shape.kind === 'fields'
      ? { ...shape, fields: shape.fields.filter(([name]) => only?.includes(name) ?? !except?.includes(name)) }
      : shape;
  return <ShapeFields shape={wanted} path={path} value={valueAt(tree, path)} label={at} />;
}
