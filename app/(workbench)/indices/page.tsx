import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { IndicesCard } from '@/components/index/indices-card';
import { PageHeader } from '@/components/ui/page-header';
import { may } from '@/lib/workbench/base/access';
import { listIndices } from '@/lib/workbench/views/indices/view-index';

export const metadata: Metadata = { title: 'Indices' };

export default async function IndicesPage(): Promise<ReactNode> {
  const actor = await requirePerson();
  return (
    <>
      <PageHeader title="Indices" />
      <IndicesCard
        title="In this workspace"
        indices={await listIndices({ actor })}
        mayAdd={may(actor, 'add an index')}
      />
    </>
  );
}
