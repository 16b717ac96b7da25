import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { OpenUploads } from '@/components/data/open-uploads';
import { LinkButton } from '@/components/ui/button';
import { PageHeader } from '@/components/ui/page-header';
import { Tabs } from '@/components/ui/tabs';
import { may } from '@/lib/workbench/base/access';
import { openUploads } from '@/lib/workbench/running/imports/uploads';

const TABS = Object.entries({
  '': 'Imports',
  '/securities': 'Securities',
  '/reference': 'Taxes and calendars',
  '/coverage': 'Coverage',
  '/checks': 'Checks',
}).map(([path, label]) => ({ href: `/data${path}`, label }));

export default async function DataLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const actor = await requirePerson();
  const upload = may(actor, 'import data') && (
    <LinkButton look="primary" href="/data/upload">
      Upload files
    </LinkButton>
  );
  return (
    <>
      <PageHeader title="Data" actions={upload}>
        Nothing is overwritten: a later row supersedes an earlier one, and both stay on record.
      </PageHeader>
      <OpenUploads uploads={await openUploads({ actor })} />
      <Tabs label="Data" tabs={TABS} />
      {children}
    </>
  );
}
