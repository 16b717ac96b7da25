'use client';

import { NavigationMenu } from '@base-ui/react/navigation-menu';
import { Tabs as Base } from '@base-ui/react/tabs';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import type { ReactNode } from 'react';

export interface Tab {
  href: string;
  label: string;
  /** Otherwise it is current where the path is its own. */
  current?: boolean;
}

const ROW = 'flex flex-wrap border-b';
const TAB =
  '-mb-px block cursor-pointer border-b-2 border-transparent px-2 py-2 font-medium text-muted -outline-offset-2 hover:text-ink data-active:border-accent data-active:text-ink sm:px-3 print:not-data-active:hidden';

const PILL =
  'flex min-h-7 items-center rounded-full border bg-surface px-2.5 text-xs font-medium text-muted hover:bg-sunken data-active:border-accent data-active:bg-accent-soft data-active:text-accent print:not-data-active:hidden';

/** Tabs that have addresses of their own, and so are links. `pills` are for a second row. */
export function Tabs({ label, tabs, pills }: { label: string; tabs: readonly Tab[]; pills?: boolean }): ReactNode {
  const path = usePathname();
  return (
    <NavigationMenu.Root aria-label={label}>
      <NavigationMenu.List className={pills ? 'flex flex-wrap gap-1.5' : ROW}>
        {tabs.map(({ href, label, current = href === path }) => (
          <NavigationMenu.Item key={href}>
            <NavigationMenu.Link
              active={current}
              className={pills ? PILL : TAB}
              render={<Link href={href} scroll={false} prefetch={false} />}
            >
              {label}
            </NavigationMenu.Link>
          </NavigationMenu.Item>
        ))}
      </NavigationMenu.List>
    </NavigationMenu.Root>
  );
}

interface PanelsProps {
  label: string;
  panels: readonly { value: string; label: string; content: ReactNode }[];
  value?: string;
  onChange?(value: string): void;
}

/** Tabs within a page. */
export function Panels({ label, panels, value, onChange }: PanelsProps): ReactNode {
  return (
    <Base.Root
      value={value}
      defaultValue={panels[0].value}
      onValueChange={(next: string) => onChange?.(next)}
      className="space-y-3"
    >
      <Base.List aria-label={label} className={ROW}>
        {panels.map((panel) => (
          <Base.Tab key={panel.value} value={panel.value} className={TAB}>
            {panel.label}
          </Base.Tab>
        ))}
      </Base.List>
      {panels.map((panel) => (
        <Base.Panel key={panel.value} value={panel.value}>
          {panel.content}
        </Base.Panel>
      ))}
    </Base.Root>
  );
}
