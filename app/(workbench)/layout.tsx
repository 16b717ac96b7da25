import type { ReactNode } from 'react';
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

export default async function WorkbenchLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const person = await requirePerson();
  const { tasks } = await agenda();
  const demo = await demoDay();
  return (
    <div className="min-h-dvh lg:flex">
      <Navigation
        sections={SECTIONS.filter(([, permission]) => may(person, permission)).map(([section]) => section)}
        waiting={tasks.filter(({ mine }) => mine).length}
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
