'use client';

import type { ReactNode } from 'react';
import { DeadEnd } from '@/components/shell/dead-end';
import { Button } from '@/components/ui/button';

export default function PageError(): ReactNode {
  return (
    <DeadEnd
      title="This page could not be shown"
      action={<Button onClick={() => window.location.reload()}>Try again</Button>}
    >
      Nothing is lost. If it happens again, the server's log has the details.
    </DeadEnd>
  );
}
