import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { first, orRefused, type IndexPageProps } from '@/app/_lib/guarded';
import { PublicationTable } from '@/components/announcement/publication-table';
import { Components } from '@/components/index/components-card';
import { IndexOverview } from '@/components/index/index-overview';
import { Levels } from '@/components/index/levels-card';
import { Rules } from '@/components/index/rules-card';
import { PageHeader } from '@/components/ui/page-header';
import { publicIndexPath } from '@/lib/wording/paths';
import { listPublications, viewPublicIndex } from '@/lib/workbench/public-site';

export const metadata: Metadata = { title: 'Index' };

export default async function PublicIndexPage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const facts = await orRefused(viewPublicIndex({ indexId, variant: first(query.variant) }));
  return (
    <>
      <PageHeader title={facts.rulebook.name} back={{ href: '/public', label: 'All indices' }}>
        {facts.rulebook.description}
      </PageHeader>
      <IndexOverview facts={facts} path={publicIndexPath(indexId)} />
      <Components facts={facts} />
      <PublicationTable publications={await listPublications({ indexId })} />
      <Rules facts={facts} />
      <Levels facts={facts} />
    </>
  );
}
