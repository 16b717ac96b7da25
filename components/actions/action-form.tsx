'use client';

import { Fragment, useState, type ReactNode } from 'react';
import { LiveForm } from '@/components/ui/live-form';
import { Picker } from '@/components/ui/picker';
import { useTellsForm } from '@/components/ui/typed';
import { ACTION_TYPES, type ActionType } from '@/lib/engine/market/rows';
import { ACTION_NAMES } from '@/lib/wording/actions';
import type { Choice } from '@/lib/wording/choices';
import { Input, Select } from '../ui/field';
import { NewCompany } from './new-company';

const EXIT = 'Holders get {currency} {price} a share. [Leave it empty for the market price.]';
const BOUGHT =
  'Holders get {currency} {amount} a share in cash, and {given} shares of {other} for every {held} held. [Leave empty what does not apply.]';
/** For an offer that came with a value for the whole of it, or whose buyer has no price. */
const VALUED =
  'Holders get {given} shares of {other} for every {held} held, and the whole offer is worth {currency} {price} a share.';

/** Each type in the words of a company's notice. A field stands in braces, and a hint in brackets. */
const SENTENCES: Record<ActionType, string> = {
  cash_dividend:
    "A dividend of {currency} {amount} a share, before a tax of {tax} percent. [Leave the tax empty for its country's rate.]",
  special_dividend:
    "A special dividend, or a return of capital, of {currency} {amount} a share, before a tax of {tax} percent. [Leave the tax empty for its country's rate. 0 suits a return of capital.]",
  distribution_in_kind: '{given} shares of {other} for every {held} held. [The other company is listed already.]',
  spin_off:
    "{given} shares of {other} for every {held} held, expected to trade at {currency} {price} [With no currency, the price is in the new company's own.]",
  rights_issue:
    '{given} new shares for every {held} held, at {currency} {price} with a dividend disadvantage of {amount} [The disadvantage may stay empty.]',
  repurchase: '{given} shares bought back for every {held} held, at {currency} {price}',
  stock_distribution: '{given} new shares for every {held} held, free of charge.',
  split: '{given} shares in place of every {held} held. [Also a reverse split.]',
  merger: BOUGHT,
  takeover: BOUGHT,
  delisting: EXIT,
  nationalisation: EXIT,
  insolvency: '[An index that keeps it goes by its market price, and by 0 on a day without one.]',
  takeover_bid:
    'A buyer has taken more than 10%, and the stock stays listed. The bid is worth {currency} {price} a share. [Leave it empty for the market price. If the company is gone, enter a takeover.]',
  insolvency_end: '[From the ex-date on the company counts at its market price, and can be selected again.]',
};

const LABELS: Record<string, string> = {
  given: 'Number of shares',
  held: 'For every so many held',
  amount: 'Amount',
  price: 'Price',
  tax: 'Tax rate',
  currency: 'Currency',
  other: 'Other company',
};

/** Terms are carried over only to a type in which they mean the same. */
const familyOfType = (type = 'cash_dividend'): string =>
  type.replace('special_', 'cash_').replace('merger', 'takeover');

interface Props {
  companies: readonly Choice[];
  /** The ids of those that have no close yet. */
  unpriced: readonly string[];
  mayAdd: boolean;
  typed: Record<string, string | undefined>;
}

export function ActionForm({ companies, unpriced, mayAdd, typed: first }: Props): ReactNode {
  // The address follows the fields, and must never lead them.
  const [typed] = useState(first);
  const [other, setOther] = useState(typed.other);
  const [added, setAdded] = useState<string>();
  const [type, setType] = useState(ACTION_TYPES.find((each) => each === typed.type) ?? 'cash_dividend');
  const terms = familyOfType(type) === familyOfType(typed.type) ? typed : {};
  const fields = useTellsForm<HTMLFieldSetElement>(added);
  const [sentence, hint] = (
    SENTENCES[type] !== BOUGHT
      ? SENTENCES[type]
      : unpriced.includes(other ?? '') || (terms.price && terms.given)
        ? VALUED
        : terms.price
          ? EXIT
          : BOUGHT
  ).split(/[[\]]/);
  const field = (name: string): ReactNode =>
    name === 'other' ? (
      <Picker
        key={added}
        inline
        label={LABELS[name]}
        name={name}
        options={companies}
        chosen={other}
        onChoose={(choice) => setOther(choice?.id)}
        className="w-80 max-w-full"
      />
    ) : (
      <input
        name={name}
        aria-label={LABELS[name]}
        defaultValue={terms[name]}
        placeholder={{ currency: 'as quoted', tax: 'as usual' }[name]}
        inputMode={name === 'currency' ? 'text' : 'decimal'}
        autoComplete="off"
        className="control w-24 text-right"
      />
    );
  return (
    <LiveForm>
      {['amends', 'follows'].map(
        (name) => typed[name] && <input key={name} type="hidden" name={name} value={typed[name]} />,
      )}
      <div className="grid gap-3 md:grid-cols-[2fr_1fr_1fr]">
        <Picker required label="Company" name="id" options={companies} chosen={typed.id} />
        <Select label="Action" name="type" value={type} onChange={({ target }) => setType(target.value as ActionType)}>
          {ACTION_TYPES.map((each) => (
            <option key={each} value={each}>
              {ACTION_NAMES[each]}
            </option>
          ))}
        </Select>
        <Input label="Ex-date" name="day" type="date" required defaultValue={typed.day} />
      </div>
      <fieldset ref={fields} className="min-w-0 rounded-md bg-page p-3">
        <legend className="sr-only">Terms</legend>
        <div key={familyOfType(type)} className="flex flex-wrap items-center gap-2 text-[0.9375rem]">
          {sentence.split(/[{}]/).map((part, i) => (
            <Fragment key={i % 2 ? part : i}>{i % 2 ? field(part) : part.trim() && <span>{part}</span>}</Fragment>
          ))}
        </div>
        {hint && <p className="mt-1.5 text-xs text-muted">{hint}</p>}
        {sentence.includes('{other}') &&
          type !== 'distribution_in_kind' &&
          (mayAdd ? (
            <NewCompany
              onAdded={(id) => {
                setOther(id);
                setAdded(id);
              }}
            />
          ) : (
            <p className="mt-1.5 text-xs text-muted">An analyst can add a company that is not listed yet.</p>
          ))}
      </fieldset>
    </LiveForm>
  );
}
