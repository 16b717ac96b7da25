import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { currentReader } from '@/app/_lib/auth';
import { first, orRefused, type IndexPageProps } from '@/app/_lib/guarded';
import { DocumentList } from '@/components/announcement/document-list';
import { PublicationTable } from '@/components/announcement/publication-table';
import { Components } from '@/components/index/components-card';
import { Downloads } from '@/components/index/downloads-card';
import { Glance } from '@/components/index/glance';
import { IndexOverview } from '@/components/index/index-overview';
import { IndexTabs, tabAmong, type IndexTab } from '@/components/index/index-tabs';
import { Levels } from '@/components/index/levels-card';
import { Identifiers } from '@/components/index/listing-card';
import { Returns } from '@/components/index/returns';
import { Methodology } from '@/components/index/rules-card';
import { Badge } from '@/components/ui/badge';
import { DownloadButton } from '@/components/ui/button';
import { PageHeader } from '@/components/ui/page-header';
import { isBasket } from '@/lib/engine/rulebook/kind';
import { RUN_STATUS } from '@/lib/wording/labels';
import { publicIndexPath } from '@/lib/wording/paths';
import { comparisonAmong } from '@/lib/workbench/views/indices/comparison';
import { listPublicDocuments } from '@/lib/workbench/views/public/documents';
import { viewPublicIndex } from '@/lib/workbench/views/public/indices';
import { listPublications } from '@/lib/workbench/views/public/publications';
import { readableIndices } from '@/lib/workbench/views/public/reader';

export const metadata: Metadata = { title: 'Index' };

export default async function PublicIndexPage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const reader = await currentReader();
  const facts = await orRefused(viewPublicIndex({ reader, indexId, variant: first(query.variant) }));
  const tabs: IndexTab[] = [
    'overview',
    ...(isBasket(facts.rulebook) ? ['composition' as const] : []),
    'returns',
    'levels',
    'announcements',
    'methodology',
    'files',
  ];
  const [path, tab, against] = [
    publicIndexPath(indexId),
    tabAmong(tabs, query.version ? 'methodology' : first(query.tab)),
    first(query.against),
  ];
  const documents =
    tab === 'methodology' ? (await listPublicDocuments(reader)).filter((each) => each.indexId === indexId) : [];
  return (
    <>
      <PageHeader
        title={facts.rulebook.name}
        back={{ href: '/public', label: 'All indices' }}
        status={facts.state && <Badge {...RUN_STATUS[facts.state]} />}
        actions={<DownloadButton href={`${path}/factsheet.pdf?variant=${facts.variant}`}>Factsheet</DownloadButton>}
      >
        {facts.rulebook.description}
      </PageHeader>
      <IndexTabs {...{ facts, path, tabs, against }} current={tab} />
      {tab === 'overview' && (
        <>
          <IndexOverview facts={facts} />
          <Glance facts={facts} path={path}>
            <Identifiers facts={facts} />
          </Glance>
        </>
      )}
      {tab === 'composition' && <Components facts={facts} />}
      {tab === 'returns' && (
        <Returns
          facts={facts}
          against={against}
          view={await comparisonAmong(facts, await readableIndices(reader), undefined, against)}
        />
      )}
      {tab === 'levels' && <Levels facts={facts} restatedBy={facts.restatedBy} />}
      {tab === 'announcements' && (
        <PublicationTable
          publications={await listPublications({ indexId, limit: 25 }, reader)}
          more={`/public/announcements?index=${indexId}`}
        />
      )}
      {documents.length > 0 && <DocumentList documents={documents} />}
      {tab === 'methodology' && <Methodology facts={facts} wanted={first(query.version)} />}
      {tab === 'files' && <Downloads facts={facts} />}
    </>
  );
}
