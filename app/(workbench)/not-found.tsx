import type { ReactNode } from 'react';
import { DeadEnd } from '@/components/shell/dead-end';
import { LinkButton } from '@/components/ui/button';

export default function NotFound(): ReactNode {
  return (
    <DeadEnd title="There is no such page" action={<LinkButton href="/">Go to Home</LinkButton>}>
      Check the address, or find it from Home.
    </DeadEnd>
  );
}
