'use client';

import clsx from 'clsx';
import {
  CalendarDays,
  ChartLine,
  Database,
  Globe,
  House,
  KeyRound,
  Landmark,
  LogOut,
  Megaphone,
  Menu,
  ScrollText,
  Settings,
  Tags,
  Users,
} from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { signOut } from 'next-auth/react';
import { useState, type ReactNode } from 'react';
import { forgetTyped } from '@/components/ui/use-kept-text';
import { Logo } from './logo';
import { SearchBox } from './search-box';

const SECTIONS = {
  '/': { label: 'Home', icon: House },
  '/indices': { label: 'Indices', icon: ChartLine },
  '/themes': { label: 'Themes', icon: Tags },
  '/actions': { label: 'Corporate actions', icon: CalendarDays },
  '/announcements': { label: 'Announcements', icon: Megaphone },
  '/data': { label: 'Data', icon: Database },
  '/audit': { label: 'Audit', icon: ScrollText },
  '/people': { label: 'People', icon: Users },
  '/committees': { label: 'Committees', icon: Landmark },
  '/keys': { label: 'API keys', icon: KeyRound },
  '/settings': { label: 'Settings', icon: Settings },
  '/public': { label: 'Public site', icon: Globe },
};

export type Section = keyof typeof SECTIONS;

interface Props {
  sections: readonly Section[];
  /** The mark of how many things wait for this person. */
  count: ReactNode;
  name: string;
  roles: string;
}

const ITEM =
  'flex min-h-10 w-full cursor-pointer items-center gap-2.5 rounded-md px-2.5 font-medium hover:text-on-rail-strong lg:min-h-9';

export function Navigation({ sections, count, name, roles }: Props): ReactNode {
  const path = usePathname();
  const [open, setOpen] = useState(false);

  return (
    <header className="bg-rail text-on-rail print:hidden lg:w-52 lg:shrink-0 [&_:focus-visible]:outline-on-rail-strong">
      <div className="flex flex-col px-3 lg:sticky lg:top-0 lg:h-dvh">
        <div className="flex h-13 items-center gap-x-2 text-on-rail-strong lg:mb-2 lg:h-auto lg:flex-col lg:items-stretch">
          {' '}
          <Link href="/" className="mr-auto px-1.5 lg:py-5">
            <Logo />
          </Link>
          <SearchBox className="flex min-h-10 cursor-pointer items-center gap-2.5 rounded-md px-2.5 font-medium text-on-rail hover:text-on-rail-strong lg:min-h-9 lg:border lg:border-rail-raised" />
          <button
            type="button"
            aria-expanded={open}
            onClick={() => setOpen(!open)}
            className="flex min-h-10 items-center gap-2 px-1 font-medium lg:hidden"
          >
            {count} <Menu aria-hidden className="size-5" /> Menu
          </button>
        </div>
        <nav aria-label="Main" className={clsx('grow flex-col gap-0.5 pb-3 lg:flex', open ? 'flex' : 'hidden')}>
          {sections.map((href) => {
            const { label, icon: Icon } = SECTIONS[href];
            const current = href === '/' ? path === href : path.startsWith(href);
            return (
              <Link
                key={href}
                href={href}
                prefetch={false}
                onClick={() => setOpen(false)}
                aria-current={current ? 'page' : undefined}
                className={clsx(ITEM, current && 'bg-rail-raised text-on-rail-strong')}
              >
                <Icon aria-hidden className="size-4" /> {label} {href === '/' && count}
              </Link>
            );
          })}
          <div className="mt-auto border-t border-rail-raised px-2.5 pt-3 pb-1">
            <p className="truncate font-medium text-on-rail-strong">{name}</p>
            <p className="text-xs">{roles}</p>
          </div>
          <button
            type="button"
            onClick={() =>
              void signOut({ redirect: false })
                .then(forgetTyped)
                .then(() => window.location.assign('/sign-in'))
            }
            className={ITEM}
          >
            <LogOut aria-hidden className="size-4" /> Sign out
          </button>
        </nav>
      </div>
    </header>
  );
}
