import { Suspense, type ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { agenda } from '@/app/_lib/guarded';
import { DemoBanner } from '@/components/shell/demo-banner';
import { DemoClock } from '@/components/shell/demo-clock';
import { Main } from '@/components/shell/main';
import { Navigation, type Section } from '@/components/shell/navigation';
import { ROLE_NAMES } from '@/lib/wording/labels';
import { may, type Permission } from '@/lib/workbench/base/access';
import { demoDay } from '@/lib/workbench/base/clock';

const SECTIONS: [Section, Permission][] = [
  ['/', 'see indices'],
  ['/indices', 'see indices'],
  ['/themes', 'see what is not yet public'],
  ['/actions', 'see market data'],
  ['/announcements', 'see indices'],
  ['/data', 'see market data'],
  ['/audit', 'read the audit trail'],
  ['/people', 'manage people'],
  ['/committees', 'manage people'],
  ['/keys', 'manage API keys'],
  ['/settings', 'brand the public site'],
  ['/public', 'see indices'],
];

/** No page waits for it, since some tasks need the market. */
async function Waiting(): Promise<ReactNode> {
  const waiting = (await agenda()).tasks.filter(({ mine }) => mine).length;
  return (
    waiting > 0 && (
      <span className="ml-auto rounded-full bg-warning-soft px-1.5 text-xs font-semibold text-warning tabular-nums">
        {waiting}
        <span className="sr-only"> waiting for you</span>
      </span>
    )
  );
}

export default async function WorkbenchLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const person = await requirePerson();

  const demo = await demoDay();
  return (
    <div className="min-h-dvh lg:flex">
      <Navigation
        sections={SECTIONS.filter(([, permission]) => may(person, permission)).map(([section]) => section)}
        count={
          <Suspense>
            <Waiting />
          </Suspense>
        }
        name={person.name}
        roles={person.roles.map((role) => ROLE_NAMES[role]).join(', ')}
      />
      <div className="min-w-0 grow">
        {demo && (
          <DemoBanner>
            <DemoClock today={demo} />
          </DemoBanner>
        )}
        <Main>{children}</Main>
      </div>
    </div>
  );
}
