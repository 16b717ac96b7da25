import type { ReactNode } from 'react';
import { DeadEnd } from '@/components/shell/dead-end';
import { LinkButton } from '@/components/ui/button';

export default function NotFound(): ReactNode {
  return (
    <DeadEnd title="There is no such page" action={<LinkButton href="/public">See the published indices</LinkButton>}>
      Check the address. What you are looking for may not exist, or may not be published.
    </DeadEnd>
  );
}
