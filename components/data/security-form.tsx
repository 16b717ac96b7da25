import type { ReactNode } from 'react';
import { saveSecurityAction } from '@/app/actions/data';
import { Checkbox, Input, Options, Select, TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import type { SecurityRow } from '@/lib/engine/market/rows';

const STANDINGS = [
  ['primary', 'Primary listing'],
  ['regulated', 'On a regulated exchange'],
] as const;

export function SecurityForm({
  security,
  seen,
  onAdded,
}: {
  security?: SecurityRow;
  seen?: string;
  /** Given by a page that goes on with the new one, and so stays where it is. */
  onAdded?(id: string): void;
}): ReactNode {
  const field = (name: Exclude<keyof SecurityRow, 'restricted' | 'primary' | 'regulated'>) => ({
    name,
    defaultValue: security?.[name],
  });
  return (
    <Form
      action={saveSecurityAction}
      values={security ? { id: security.id, seen } : { isNew: 'yes', stays: onAdded && 'yes' }}
      onDone={onAdded && ((sent) => onAdded(String(sent.get('id')).trim()))}
    >
      <div key={JSON.stringify(security)} className="grid grid-cols-2 gap-3">
        {!security && <Input label="Ticker" name="id" required hint="It becomes the id, for good." />}
        <Input label="Name" {...field('name')} required className={security && 'col-span-2'} />
        <Input
          label="Currency"
          {...field('currency')}
          required
          readOnly={!!security}
          hint={security ? 'Change it under Quote currency.' : 'GBX for pence.'}
        />
        <Input label="Exchange" {...field('exchange')} required hint="Its MIC, such as XETR." />
        <Input label="Country of listing" {...field('country')} required />
        <Input label="Tax country" {...field('tax_country')} />
        <Input label="ISIN" {...field('isin')} />
        <Input label="SEDOL" {...field('sedol')} />
        <Input label="RIC" {...field('ric')} />
        <Input label="Bloomberg ticker" {...field('bloomberg')} />
        <Input label="Sector" {...field('sector')} className="col-span-2" />
        <Input
          label="Issuer"
          {...field('issuer')}
          hint="The same for each share class or listing of one company."
          className="col-span-2"
        />
        {STANDINGS.map(([name, label]) => (
          <Select key={name} label={label} name={name} defaultValue={security?.[name]?.toString()}>
            <Options
              any="Yes, unless over the counter"
              options={[
                ['true', 'Yes'],
                ['false', 'No'],
              ]}
            />
          </Select>
        ))}
        <TextArea label="Description" {...field('description')} rows={3} className="col-span-2" />
        <Checkbox label="Restricted" name="restricted" value="yes" defaultChecked={security?.restricted} />
      </div>
      <Submit>{security ? 'Save' : 'Add the security'}</Submit>
    </Form>
  );
}
