'use client';

import { X } from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import { Button } from '@/components/ui/button';
import { Picker } from '@/components/ui/picker';
import { Tip } from '@/components/ui/tip';
import { useTellsForm } from '@/components/ui/typed';
import type { Choice } from '@/lib/wording/choices';

/** The companies that a scenario does without. */
export function LeftOut({ companies, ids }: { companies: readonly Choice[]; ids: readonly string[] }): ReactNode {
  const [left, setLeft] = useState(() => companies.filter(({ id }) => ids.includes(id)));
  const list = useTellsForm<HTMLUListElement>(left);
  const others = useMemo(() => companies.filter(({ id }) => !left.some((each) => each.id === id)), [companies, left]);
  return (
    <div className="space-y-2">
      <Picker adds label="Leave out" options={others} onChoose={(choice) => choice && setLeft([...left, choice])} />
      <ul ref={list} aria-label="Left out" className="space-y-1">
        {left.map(({ id, name }) => (
          <li key={id} className="flex items-center justify-between gap-2 wrap-anywhere">
            <input type="hidden" name="without" value={id} />
            {name}
            <Tip label={`Put ${name} back`}>
              <Button onClick={() => setLeft(left.filter((each) => each.id !== id))}>
                <X aria-hidden />
              </Button>
            </Tip>
          </li>
        ))}
      </ul>
    </div>
  );
}
