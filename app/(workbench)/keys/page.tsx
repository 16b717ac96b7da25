import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { createKeyAction, revokeKeyAction } from '@/app/actions/people';
import { Card } from '@/components/ui/card';
import { Checkboxes, Input } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Empty } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { formatDay } from '@/lib/wording/format';
import { SCOPE_NAMES } from '@/lib/wording/labels';
import { listApiKeys } from '@/lib/workbench/people/api-keys';

export const metadata: Metadata = { title: 'API keys' };

export default async function KeysPage(): Promise<ReactNode> {
  const keys = await asPerson((actor) => listApiKeys({ actor }));
  return (
    <>
      <PageHeader title="API keys">
        Public indices need no key. Only a key's hash is kept, and revoking it holds at once.
      </PageHeader>
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <Card title="In use" flush>
          {keys.length === 0 && <Empty title="There is no key yet" />}
          {keys.map(({ id, name, scopes, createdAt }) => (
            <Form
              key={id}
              action={revokeKeyAction}
              done="The key is revoked."
              values={{ id }}
              className="flex items-center justify-between gap-3 border-b px-4 py-3 last:border-0"
            >
              <div className="min-w-0">
                <p className="font-medium wrap-anywhere">{name}</p>
                <p className="text-xs text-muted">
                  {scopes.map((scope) => SCOPE_NAMES[scope]).join(' · ')} · since {formatDay(createdAt.slice(0, 10))}
                </p>
              </div>
              <Submit look="danger" aria-label={`Revoke ${name}`}>
                Revoke
              </Submit>
            </Form>
          ))}
        </Card>
        <Card title="A new key">
          <Form action={createKeyAction}>
            <Input label="Name of a new key" name="name" required />
            <Checkboxes
              legend="What it may do"
              name="scopes"
              options={Object.entries(SCOPE_NAMES).map(([value, label]) => ({ value, label }))}
            />
            <Submit>Create the key</Submit>
          </Form>
        </Card>
      </div>
    </>
  );
}
