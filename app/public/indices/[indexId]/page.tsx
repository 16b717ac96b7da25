import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { currentReader } from '@/app/_lib/auth';
import { first, orRefused, type IndexPageProps } from '@/app/_lib/guarded';
import { PublicationTable } from '@/components/announcement/publication-table';
import { Components } from '@/components/index/components-card';
import { Downloads } from '@/components/index/downloads-card';
import { IndexOverview } from '@/components/index/index-overview';
import { Levels } from '@/components/index/levels-card';
import { Identifiers } from '@/components/index/listing-card';
import { Methodology } from '@/components/index/rules-card';
import { Badge } from '@/components/ui/badge';
import { DownloadButton } from '@/components/ui/button';
import { PageHeader } from '@/components/ui/page-header';
import { RUN_STATUS } from '@/lib/wording/labels';
import { publicIndexPath } from '@/lib/wording/paths';
import { viewPublicIndex } from '@/lib/workbench/views/public/indices';
import { listPublications } from '@/lib/workbench/views/public/publications';

export const metadata: Metadata = { title: 'Index' };

export default async function PublicIndexPage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const reader = await currentReader();
  const facts = await orRefused(viewPublicIndex({ reader, indexId, variant: first(query.variant) }));
  return (
    <>
      <PageHeader
        title={facts.rulebook.name}
        back={{ href: '/public', label: 'All indices' }}
        status={facts.state && <Badge {...RUN_STATUS[facts.state]} />}
        actions={
          <DownloadButton href={`${publicIndexPath(indexId)}/factsheet.pdf?variant=${facts.variant}`}>
            Factsheet
          </DownloadButton>
        }
      >
        {facts.rulebook.description}
      </PageHeader>
      <IndexOverview facts={facts} path={publicIndexPath(indexId)} />
      <Components facts={facts} />
      <div className="grid items-start gap-4 lg:grid-cols-[1fr_20rem]">
        <Downloads facts={facts} />
        <Identifiers facts={facts} />
      </div>
      <PublicationTable
        publications={await listPublications({ indexId, limit: 10 }, reader)}
        more={`/public/announcements?index=${indexId}`}
      />
      <Methodology facts={facts} wanted={first(query.version)} />
      <Levels facts={facts} restatedBy={facts.restatedBy} />
    </>
  );
}
