import type { ReactNode } from 'react';
import { DeadEnd } from '@/components/shell/dead-end';
import { LinkButton } from '@/components/ui/button';

export default function Forbidden(): ReactNode {
  return (
    <DeadEnd title="This page is not for your role" action={<LinkButton href="/">Go to Home</LinkButton>}>
      If you need it, ask an admin for the role, or for a seat on this committee.
    </DeadEnd>
  );
}
