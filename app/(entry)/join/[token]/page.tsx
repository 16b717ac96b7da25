import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { joinAction } from '@/app/actions/people';
import { PasswordForm, SingleSignOnButton } from '@/components/auth/sign-in-forms';
import { SpentLink } from '@/components/auth/spent-link';
import { Card } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import { listed } from '@/lib/wording/format';
import { ROLE_NAMES } from '@/lib/wording/labels';
import { findInvitation } from '@/lib/workbench/people/invitations';
import { SHORTEST_PASSWORD } from '@/lib/workbench/people/passwords';
import { singleSignOn } from '@/lib/workbench/people/single-sign-on';

export const metadata: Metadata = { title: 'Create your account' };

export default async function JoinPage({ params }: { params: Promise<{ token: string }> }): Promise<ReactNode> {
  const { token } = await params;
  const invitation = await findInvitation(token);
  if (!invitation) return <SpentLink />;
  const provider = singleSignOn();
  const { email, roles } = invitation;
  return (
    <>
      <PageHeader title={email ? 'Create your account' : 'Create the first admin'}>
        {email
          ? `You are invited as ${listed(roles.map((role) => ROLE_NAMES[role].toLowerCase()))}.`
          : 'You can then invite analysts, committee members and oversight.'}
      </PageHeader>
      <Card>
        {provider && email && <SingleSignOnButton name={provider.name} next="/" />}
        <PasswordForm joining token={token} email={email} shortest={SHORTEST_PASSWORD} action={joinAction} />
      </Card>
    </>
  );
}
