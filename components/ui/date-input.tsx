'use client';
import { CalendarDays } from 'lucide-react';
import { useRef, type ComponentProps, type ReactNode } from 'react';
import { readingsOfDate } from '@/lib/files/tables/dates';
import { typeInto } from './typed';

/** Takes a date in any spelling that the files may use, or from the browser's calendar. */
export function DateInput({ min, max, ...props }: ComponentProps<'input'>): ReactNode {
  const field = useRef<HTMLInputElement>(null);
  function tidy({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
    const readings = readingsOfDate(input.value);
    if (readings.length === 1) typeInto(input, readings[0]);
  }
  return (
    <div className="relative">
      <input
        placeholder="YYYY-MM-DD"
        autoComplete="off"
        size={12}
        {...props}
        ref={field}
        type="text"
        onBlur={tidy}
        onKeyDown={(event) => event.key === 'Enter' && tidy(event)}
        className="control pr-8 tabular-nums placeholder:text-[0.8125rem] placeholder:tracking-tight"
      />
      <CalendarDays aria-hidden className="absolute top-1/2 right-2.5 size-4 -translate-y-1/2 text-muted" />
      <input
        type="date"
        aria-hidden
        tabIndex={-1}
        {...{ min, max }}
        onClick={({ currentTarget }) => currentTarget.showPicker?.()}
        onChange={({ target }) => typeInto(field.current, target.value)}
        className="absolute inset-y-0 right-0 w-9 cursor-pointer opacity-0"
      />
    </div>
  );
}
