'use client';

import { Plus } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isFields } from '@/components/rulebook/yaml-draft';
import { Button } from '@/components/ui/button';
import { Input } from '@/components/ui/field';
import { capitalised } from '@/lib/wording/format';
import { fieldName } from '@/lib/wording/rule-changes';
import { Section, Small, Typing } from '../controls';
import { useEditing, useError, usePart } from '../editing';
import { NOTATIONS } from '../notations';

function Fee({ name, written, isOnly }: { name: string; written: string; isOnly: boolean }): ReactNode {
  const { set } = useEditing();
  const path = ['fees', name];
  return (
    <div>
      <Typing
        label={`${capitalised(name)}, in percent a year`}
        error={useError(path)}
        data-field={fieldName(path)}
        shown={NOTATIONS.percent.shown(written)}
        onText={(typed) => set(path, typed && NOTATIONS.percent.read(typed))}
      />
      <Small onClick={() => set(isOnly ? ['fees'] : path, undefined)}>Remove the {name}</Small>
    </div>
  );
}

export function Fees(): ReactNode {
  const { set } = useEditing();
  const { value } = usePart('fees');
  const fees = Object.entries(isFields(value) ? value : {});
  const [typed, setTyped] = useState('');
  const name = typed.trim();
  return (
    <Section title="Fees" hint="A decrement in percent is one.">
      {fees.map(([each, written]) => (
        <Fee key={each} name={each} written={typeof written === 'string' ? written : ''} isOnly={fees.length === 1} />
      ))}
      <div className="col-span-full flex items-end gap-2">
        <Input label="Name of a further fee" value={typed} onChange={({ target }) => setTyped(target.value)} />
        <Button
          disabled={!name || fees.some(([each]) => each === name)}
          onClick={() => (set(['fees', name], ''), setTyped(''))}
        >
          <Plus aria-hidden /> Add
        </Button>
      </div>
    </Section>
  );
}
