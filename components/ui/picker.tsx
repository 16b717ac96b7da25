'use client';

import { Combobox } from '@base-ui/react/combobox';
import clsx from 'clsx';
import { Search } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import { bestMatches, type Choice } from '@/lib/wording/choices';
import { formatNumber } from '@/lib/wording/format';
import { Field, type Labelled } from './field';
import { POPUP, POPUP_ITEM } from './popup';
import { useTellsForm } from './typed';

export interface PickerProps extends Labelled {
  name?: string;
  options: readonly Choice[];
  /** The id that it starts with. */
  chosen?: string;
  required?: boolean;
  placeholder?: string;
  className?: string;
  /** The label is read out, and not shown. */
  inline?: boolean;
  /** It adds to a list, so it is empty again after each choice. */
  adds?: boolean;
  onChoose?(choice: Choice | undefined): void;
}

/** More would not be read. */
const SHOWN = 40;

/** The one way to choose among many: type a part of a name, a ticker or an ISIN. Its form gets the id. */
export function Picker(props: PickerProps): ReactNode {
  const { name, options, chosen, required, placeholder = 'Name, ticker or ISIN', adds, onChoose } = props;
  const [id, setId] = useState(chosen);
  // What is being typed, until it has become a choice. The page may be answered anew meanwhile, which must not touch it.
  const [typed, setTyped] = useState<string>();
  const query = typed ?? '';
  const input = useTellsForm<HTMLInputElement>(id);
  const value = useMemo(() => options.find((each) => each.id === id) ?? null, [options, id]);
  const found = useMemo(() => bestMatches(options, query), [options, query]);

  function choose(choice: Choice | undefined): void {
    setTyped(undefined);
    if (!adds) setId(choice?.id);
    onChoose?.(choice);
  }
  useEffect(
    () =>
      input.current?.setCustomValidity(query.trim() && !adds ? 'Choose one from the list, or empty this field.' : ''),
    [input, query, adds],
  );
  useEffect(() => {
    const form = input.current?.form;
    function reset(): void {
      setId(chosen);
      setTyped(undefined);
    }
    form?.addEventListener('reset', reset);
    return () => form?.removeEventListener('reset', reset);
  }, [input, chosen]);

  return (
    <Field
      {...props}
      control={(ids) => (
        <Combobox.Root<Choice>
          {...{ name, required, value }}
          items={options}
          filteredItems={found.slice(0, SHOWN)}
          autoHighlight
          itemToStringLabel={(each) => each.name}
          itemToStringValue={(each) => each.id}
          isItemEqualToValue={(one, other) => one.id === other.id}
          inputValue={typed ?? value?.name ?? ''}
          onInputValueChange={(text, { reason }) => {
            if (reason !== 'input-change') return;
            // Its form must never have one company while the field shows another.
            if (id !== undefined) choose(undefined);
            setTyped(text);
          }}
          onValueChange={(next) => next && choose(next)}
        >
          <div className="relative">
            <Combobox.Input
              {...ids}
              ref={input}
              placeholder={placeholder}
              onInput={(event) => event.stopPropagation()}
              onBlur={() => query.trim() && found.length === 1 && choose(found[0])}
              className={clsx('control', value?.note ? 'pr-28' : 'pr-8')}
            />
            {/* A company's note has its currency, which whoever types a price must see. */}
            <span className="pointer-events-none absolute top-1/2 right-8 max-w-20 -translate-y-1/2 truncate text-xs text-muted">
              {value?.note}
            </span>
            <Search
              aria-hidden
              className="pointer-events-none absolute top-1/2 right-2.5 size-4 -translate-y-1/2 text-muted"
            />
          </div>
          <Combobox.Portal>
            <Combobox.Positioner sideOffset={4} align="start" className="z-50">
              <Combobox.Popup
                className={clsx(POPUP, 'w-[max(var(--anchor-width),20rem)] max-w-(--available-width) p-1')}
              >
                <Combobox.Empty className="px-2.5 py-2 text-muted empty:hidden">
                  Nothing has that name or code.
                </Combobox.Empty>
                <Combobox.List
                  aria-label={props.label}
                  className="max-h-[min(18rem,var(--available-height))] overflow-y-auto"
                >
                  {(each: Choice) => (
                    <Combobox.Item key={each.id} value={each} className={POPUP_ITEM}>
                      <span className="min-w-0 grow wrap-anywhere">{each.name}</span>{' '}
                      <span className="text-right text-xs text-muted">{each.note}</span>
                    </Combobox.Item>
                  )}
                </Combobox.List>
                <Combobox.Status className="border-t px-2.5 pt-1.5 pb-1 text-xs text-muted empty:hidden">
                  {found.length > SHOWN && `Type to narrow down ${formatNumber(found.length)}.`}
                </Combobox.Status>
              </Combobox.Popup>
            </Combobox.Positioner>
          </Combobox.Portal>
        </Combobox.Root>
      )}
    />
  );
}
