import type { ReactNode } from 'react';
import { LinkButton } from '@/components/ui/button';
import { PageHeader } from '@/components/ui/page-header';

export function SpentLink(): ReactNode {
  return (
    <>
      <PageHeader title="This link no longer works">
        It has expired or has been used. Ask an admin for a new one.
      </PageHeader>
      <LinkButton href="/sign-in">Sign in</LinkButton>
    </>
  );
}
