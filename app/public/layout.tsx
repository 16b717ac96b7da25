import Link from 'next/link';
import type { ReactNode } from 'react';
import { DemoBanner } from '@/components/shell/demo-banner';
import { Logo } from '@/components/shell/logo';
import { Main } from '@/components/shell/main';
import { isDemo } from '@/lib/workbench/workspace';

export default async function PublicLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  return (
    <div className="flex min-h-dvh flex-col">
      {(await isDemo()) && <DemoBanner />}
      <header className="border-b bg-surface">
        <nav aria-label="Main" className="mx-auto flex h-14 max-w-6xl items-center justify-between px-4 sm:px-6">
          <Link href="/public">
            <Logo />
          </Link>
          <Link href="/" prefetch={false} className="link">
            Workbench
          </Link>
        </nav>
      </header>
      <div className="mx-auto flex w-full max-w-6xl grow">
        <Main>{children}</Main>
      </div>
      <footer className="border-t px-4 py-4 text-center text-xs text-muted">
        Nothing here is investment advice. Quorum is not affiliated with Solactive AG, and levels calculated under its
        guidelines are not official.
      </footer>
    </div>
  );
}
