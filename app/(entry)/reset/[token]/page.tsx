import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { resetPasswordAction } from '@/app/actions/people';
import { PasswordForm } from '@/components/auth/sign-in-forms';
import { SpentLink } from '@/components/auth/spent-link';
import { Card } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import { findReset } from '@/lib/workbench/people/password-reset';
import { SHORTEST_PASSWORD } from '@/lib/workbench/people/passwords';

export const metadata: Metadata = { title: 'Set a new password' };

export default async function ResetPage({ params }: { params: Promise<{ token: string }> }): Promise<ReactNode> {
  const { token } = await params;
  const user = await findReset(token);
  if (!user) return <SpentLink />;
  return (
    <>
      <PageHeader title="Set a new password">It signs you out everywhere else.</PageHeader>
      <Card>
        <PasswordForm token={token} email={user.email} shortest={SHORTEST_PASSWORD} action={resetPasswordAction} />
      </Card>
    </>
  );
}
