import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { DemoBanner } from '@/components/shell/demo-banner';
import { Main } from '@/components/shell/main';
import { CALENDAR_PATH, FEED_PATH } from '@/lib/wording/paths';
import { siteOf } from '@/lib/workbench/record/announcements/site';

export async function generateMetadata(): Promise<Metadata> {
  const { name } = await siteOf();
  return {
    title: { absolute: name, template: `%s · ${name.replaceAll('%s', '')}` },
    alternates: { types: { 'application/atom+xml': FEED_PATH } },
  };
}

const LINKS = [
  [FEED_PATH, 'Atom feed'],
  [CALENDAR_PATH, 'Review calendar'],
  ['/api/v1/openapi.json', 'API'],
  ['/public/about', 'Legal notice'],
  ['/', 'Workbench'],
];

export default async function PublicLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const { name, logo, contact, legal, demo } = await siteOf();
  return (
    <div className="flex min-h-dvh flex-col">
      {demo && <DemoBanner />}
      <header className="border-b bg-surface">
        <nav
          aria-label="Main"
          className="mx-auto flex min-h-14 max-w-6xl flex-wrap items-center gap-x-5 px-4 py-2 font-medium sm:px-6"
        >
          <Link
            href="/public"
            className="mr-auto flex min-w-0 items-center gap-2 text-base font-semibold tracking-tight wrap-anywhere"
          >
            {logo && <img src="/public/logo.png" alt="" className="max-h-10 max-w-40 rounded bg-paper p-1" />}
            {name}
          </Link>
          <Link href="/public" className="py-1 hover:underline print:hidden">
            Indices
          </Link>
          <Link href="/public/announcements" className="py-1 hover:underline print:hidden">
            Announcements
          </Link>
          <Link href="/public/about" className="py-1 hover:underline print:hidden">
            About
          </Link>
        </nav>
      </header>
      <div className="mx-auto flex w-full max-w-6xl grow *:min-w-0">
        <Main>{children}</Main>
      </div>
      <footer className="space-y-1 border-t px-4 py-4 text-center text-xs text-muted">
        <p className="flex flex-wrap justify-center gap-x-4 print:hidden">
          {LINKS.map(([href, label]) => (
            <a key={href} href={href} className="link py-1">
              {label}
            </a>
          ))}
        </p>
        {contact && <p className="wrap-anywhere">{[name, ...contact.split(/\n+/)].join(' · ')}</p>}
        <p className="mx-auto line-clamp-3 max-w-4xl wrap-anywhere print:line-clamp-none">{legal}</p>
      </footer>
    </div>
  );
}
