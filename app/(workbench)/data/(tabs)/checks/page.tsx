import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { asPerson } from '@/app/_lib/guarded';
import { FindingsTable } from '@/components/data/findings-table';
import { Card } from '@/components/ui/card';
import { may } from '@/lib/workbench/base/access';
import { viewChecks } from '@/lib/workbench/views/data/view-checks';

export const metadata: Metadata = { title: 'Checks' };

export default async function ChecksPage(): Promise<ReactNode> {
  const findings = await asPerson((actor) => viewChecks({ actor }));
  return (
    <Card flush>
      <FindingsTable findings={findings} mayAcknowledge={may(await requirePerson(), 'import data')} />
    </Card>
  );
}
