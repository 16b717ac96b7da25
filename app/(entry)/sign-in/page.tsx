import type { Metadata } from 'next';
import Link from 'next/link';
import { redirect } from 'next/navigation';
import type { ReactNode } from 'react';
import { currentPerson, localDemoAccounts } from '@/app/_lib/auth';
import { first, type Query } from '@/app/_lib/guarded';
import { DemoSignIn, SignInForm, SingleSignOnButton } from '@/components/auth/sign-in-forms';
import { Card } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { singleSignOn } from '@/lib/workbench/people/single-sign-on';

export const metadata: Metadata = { title: 'Sign in' };

export default async function SignInPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  // Only a path of our own, so that a link cannot send someone elsewhere once they have signed in.
  const wanted = first((await searchParams).next) ?? '';
  const error = first((await searchParams).error);
  const provider = singleSignOn();
  const next = /^\/\w[\w\-./?=&%]*$/.test(wanted) ? wanted : '/';
  if (await currentPerson()) redirect(next);
  const accounts = await localDemoAccounts();
  return (
    <>
      <PageHeader title="Sign in">The workbench for index committees.</PageHeader>
      {error && (
        <Notice tone="bad" role="alert">
          {error === 'NoAccount'
            ? 'There is no active account or invitation for you here. Ask an admin.'
            : 'Signing in did not work. Try again, or ask an admin.'}
        </Notice>
      )}
      {accounts.length > 0 && (
        <Card
          title="Try the demo"
          hint="Its companies and prices are invented. A review is waiting for the members' votes."
        >
          <DemoSignIn accounts={accounts} next={next} />
        </Card>
      )}
      <Card>
        <SignInForm next={next} />
        {provider && <SingleSignOnButton name={provider.name} next={next} />}
        <Link className="link inline-block py-1" href="/reset">
          Forgotten it?
        </Link>
      </Card>
      <p className="text-muted">
        No account is needed to{' '}
        <Link className="link" href="/public">
          read the published indices
        </Link>
        .
      </p>
    </>
  );
}
