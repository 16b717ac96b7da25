'use client';

import { X } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Picker } from '@/components/ui/picker';
import { useTellsForm } from '@/components/ui/typed';
import type { Choice } from '@/lib/wording/choices';
import { formatNumber, plural } from '@/lib/wording/format';

interface Props {
  components: readonly Choice[];
  others: readonly Choice[];
  /** As this field last sent it. */
  typed?: string;
}

/** A composition to edit, which starts as the present one. */
export function MembersField({ components, others, typed }: Props): ReactNode {
  const [members, setMembers] = useState(() =>
    (typed?.split(/\r?\n/) ?? components.map(({ id }) => id))
      .map((line) => line.split('\t'))
      .map(([id, weight = '']) => ({ id, weight })),
  );
  const names = new Map([...components, ...others].map((each) => [each.id, each]));
  // Only a guide: the server adds them up exactly.
  const total = members.reduce((sum, { weight }) => sum + (parseFloat(weight.replace(',', '.')) || 0), 0);
  const outside = useMemo(() => {
    const inside = new Set(members.map(({ id }) => id));
    return [...new Map([...components, ...others].map((each) => [each.id, each])).values()].filter(
      ({ id }) => !inside.has(id),
    );
  }, [components, others, members]);
  const field = useTellsForm<HTMLInputElement>(members.length);
  return (
    <fieldset className="space-y-3">
      <legend className="font-medium">The new composition: {plural(members.length, 'company', 'companies')}</legend>
      <p className="text-xs text-muted">Leave all weights empty to have them set by the rules.</p>
      <input
        ref={field}
        type="hidden"
        name="members"
        value={members.map(({ id, weight }) => `${id}\t${weight}`).join('\n')}
      />
      <ul className="grid gap-x-8 gap-y-1.5 lg:grid-cols-2">
        {members.map(({ id, weight }) => (
          <li key={id} className="flex min-w-0 items-center gap-2">
            <span className="min-w-0 flex-1 wrap-anywhere">
              {names.get(id)?.name ?? id} <span className="text-xs text-muted">{names.get(id)?.note}</span>{' '}
              {!components.some((each) => each.id === id) && <Badge label="New" tone="good" plain />}
            </span>
            <input
              aria-label={`Weight of ${names.get(id)?.name}, in percent`}

              inputMode="decimal"
              value={weight}
              onChange={({ target }) =>
                setMembers(members.map((each) => (each.id === id ? { id, weight: target.value } : each)))
              }
              className="control w-20 text-right"
            />
            <span aria-hidden>%</span>
            <Button
              aria-label={`Drop ${names.get(id)?.name}`}
              onClick={() => setMembers(members.filter((each) => each.id !== id))}
            >
              <X aria-hidden />
            </Button>
          </li>
        ))}
      </ul>
      <p className="font-medium empty:hidden" aria-live="polite">
        {total > 0 && `The weights add up to ${formatNumber(total.toFixed(4), 2)}%.`}
      </p>
      <Picker
        adds
        label="Add a company"
        options={outside}
        onChoose={(choice) => choice && setMembers([...members, { id: choice.id, weight: '' }])}
        className="max-w-md"
      />
    </fieldset>
  );
}
