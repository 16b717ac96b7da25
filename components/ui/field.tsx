import clsx from 'clsx';
import { useId, type ComponentProps, type ReactNode } from 'react';
import { DateInput } from './date-input';

export interface Labelled {
  label: string;
  hint?: string;
  /** Shown in the hint's place. */
  error?: string;
}

export function Field({
  label,
  error,
  hint: own,
  className,
  inline,
  control,
}: Labelled & {
  className?: string;
  inline?: boolean;
  control(ids: { id: string; 'aria-describedby'?: string; 'aria-invalid'?: true }): ReactNode;
}): ReactNode {
  const id = useId();
  const hint = error ?? own;
  return (
    <div className={clsx('min-w-0', !inline && 'space-y-1', className)}>
      <label htmlFor={id} className={inline ? 'sr-only' : 'block font-medium'}>
        {label}
      </label>
      {control({ id, 'aria-describedby': hint && `${id}-hint`, 'aria-invalid': error ? true : undefined })}
      {hint && (
        <p id={`${id}-hint`} className={clsx('text-xs', error ? 'font-medium text-bad' : 'text-muted')}>
          {' '}
          {hint}
        </p>
      )}
    </div>
  );
}

export function Input({ label, hint, error, className, ...props }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Field
      {...{ label, hint, error, className }}
      control={(ids) =>
        props.type === 'date' ? <DateInput {...props} {...ids} /> : <input {...props} {...ids} className="control" />
      }
    />
  );
}

export function TextArea({
  label,
  hint,
  error,
  className,
  ...props
}: Labelled & ComponentProps<'textarea'>): ReactNode {
  return (
    <Field
      {...{ label, hint, error, className }}
      control={(ids) => <textarea rows={2} {...props} {...ids} className="control block" />}
    />
  );
}

export function Select({ label, hint, error, className, ...props }: Labelled & ComponentProps<'select'>): ReactNode {
  return (
    <Field
      {...{ label, hint, error, className }}
      control={(ids) => <select {...props} {...ids} className="control" />}
    />
  );
}

interface ChoicesProps {
  legend: string;
  name: string;
  options: readonly { value: string; label: string }[];
  chosen?: readonly string[];
}

export function Checkboxes({ legend, name, options, chosen = [] }: ChoicesProps): ReactNode {
  return (
    <fieldset>
      <legend className="font-medium">{legend}</legend>
      <div className="flex flex-wrap gap-x-4">
        {options.map(({ value, label }) => (
          <Checkbox key={value} label={label} name={name} value={value} defaultChecked={chosen.includes(value)} />
        ))}
      </div>
    </fieldset>
  );
}

/** A select's values with their labels. `any` labels the empty choice, which comes first. */
export function Options({
  options,
  any,
}: {
  options: readonly (readonly [string, string])[];
  any?: string;
}): ReactNode {
  return [...(any ? [['', any]] : []), ...options].map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export function Checkbox({ label, ...props }: { label: string } & ComponentProps<'input'>): ReactNode {
  return (
    <label className="flex min-h-8 items-center gap-2">
      <input {...props} type="checkbox" />
      {label}
    </label>
  );
}
