import type { ReactNode } from 'react';
import { Logo } from '@/components/shell/logo';
import { Centred } from '@/components/shell/main';

export default function EntryLayout({ children }: { children: ReactNode }): ReactNode {
  return (
    <main id="main">
      <Centred>
        <Logo />
        {children}
      </Centred>
    </main>
  );
}
