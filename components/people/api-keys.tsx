import type { ReactNode } from 'react';
import { createKeyAction, revokeKeyAction } from '@/app/actions/people';
import { Card } from '../ui/card';
import { Input } from '../ui/field';
import { Form, Submit } from '../ui/form';

export function ApiKeys({ keys }: { keys: readonly { id: string; name: string }[] }): ReactNode {
  return (
    <Card title="API keys" hint="A key lets a feed send live quotes.">
      {keys.map(({ id, name }) => (
        <Form
          key={id}
          action={revokeKeyAction}
          values={{ id }}
          className="flex items-center justify-between gap-3 border-b pb-3"
        >
          <span className="font-medium wrap-anywhere">{name}</span>
          <Submit look="danger" aria-label={`Revoke ${name}`}>
            Revoke
          </Submit>
        </Form>
      ))}
      <Form action={createKeyAction}>
        <Input label="Name of a new key" name="name" required />
        <Submit look="secondary">Create the key</Submit>
      </Form>
    </Card>
  );
}
