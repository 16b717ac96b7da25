import clsx from 'clsx';
import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { agenda } from '@/app/_lib/guarded';
import { FirstSteps } from '@/components/home/first-steps';
import { TaskGroups, TaskList, Troubles } from '@/components/home/task-list';
import { IndicesCard } from '@/components/index/indices-card';
import { Card } from '@/components/ui/card';
import { Empty } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { may } from '@/lib/workbench/base/access';
import { viewFirstSteps } from '@/lib/workbench/views/data/coverage';
import { listIndices } from '@/lib/workbench/views/indices/view-index';

export const metadata: Metadata = { title: 'Home' };

export default async function HomePage(): Promise<ReactNode> {
  const actor = await requirePerson();
  const [{ tasks, troubles }, indices] = await Promise.all([agenda(), listIndices({ actor })]);
  const [mine, others] = [true, false].map((wanted) => tasks.filter((task) => task.mine === wanted));
  return (
    <>
      <PageHeader title="Home" />

      <FirstSteps steps={await viewFirstSteps({ actor })} />
      <div className={clsx('grid items-start gap-4', troubles.length > 0 && 'xl:grid-cols-[1fr_22rem]')}>
        <Card title="Waiting for you" flush>
          {mine.length > 0 ? <TaskGroups tasks={mine} /> : <Empty title="Nothing waits for you" />}
        </Card>
        {troubles.length > 0 && <Troubles troubles={troubles} />}
      </div>
      {others.length > 0 && (
        <Card title="Waiting for others" flush>
          <TaskList tasks={others} />
        </Card>
      )}
      <IndicesCard title="Indices" indices={indices} mayAdd={may(actor, 'add an index')} />
    </>
  );
}
