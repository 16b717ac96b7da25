import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requestResetAction } from '@/app/actions/people';
import { Card } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { PageHeader } from '@/components/ui/page-header';
import { canSendMail } from '@/lib/workbench/people/password-reset';

export const metadata: Metadata = { title: 'Forgotten password' };

export default function ForgottenPasswordPage(): ReactNode {
  return (
    <>
      <PageHeader title="Forgotten password" back={{ href: '/sign-in', label: 'Sign in' }}>
        {canSendMail()
          ? 'We send you a link that sets a new one.'
          : 'This workspace sends no e-mail. Ask an admin for a link that sets a new one.'}
      </PageHeader>
      {canSendMail() && (
        <Card>
          <Form action={requestResetAction}>
            <Input label="E-mail address" name="email" type="email" autoComplete="username" required />
            <Submit className="w-full">Send the link</Submit>
          </Form>
        </Card>
      )}
    </>
  );
}
