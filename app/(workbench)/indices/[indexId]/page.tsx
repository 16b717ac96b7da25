import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, first, type IndexPageProps } from '@/app/_lib/guarded';
import { Components } from '@/components/index/components-card';
import { Decisions } from '@/components/index/decisions-card';
import { EvidenceCard } from '@/components/index/evidence-card';
import { Glance, NextReview } from '@/components/index/glance';
import { IndexHeading, tabsOf } from '@/components/index/index-heading';
import { IndexOverview } from '@/components/index/index-overview';
import { tabAmong } from '@/components/index/index-tabs';
import { Intraday } from '@/components/index/intraday';
import { Levels } from '@/components/index/levels-card';
import { ListingCard } from '@/components/index/listing-card';
import { OverlayWorkings } from '@/components/index/overlay-workings';
import { Returns } from '@/components/index/returns';
import { Reviews } from '@/components/index/reviews-card';
import { SheetTables } from '@/components/proposal/sheet';
import { Notice } from '@/components/ui/notice';
import { isBasket } from '@/lib/engine/rulebook/kind';
import { indexPath } from '@/lib/wording/paths';
import { viewComparison } from '@/lib/workbench/views/indices/comparison';
import { viewIndex } from '@/lib/workbench/views/indices/view-index';

export const metadata: Metadata = { title: 'Index' };

export default async function IndexPage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const view = await asPerson((actor) => viewIndex({ actor, indexId, variant: first(query.variant) }));
  const { rulebook, run, warnings, variant } = view;
  const [path, tab, against] = [indexPath(indexId), tabAmong(tabsOf(view), first(query.tab)), first(query.against)];
  return (
    <>
      <IndexHeading view={view} current={tab} against={against} />
      {tab === 'overview' && (
        <>
          {warnings.length > 0 && <Notice tone="warning">{warnings.join('\n')}</Notice>}
          <IndexOverview facts={view}>
            {rulebook.intraday && run.status !== 'ended' && (
              <Intraday
                source={`${path}/intraday?variant=${variant}`}
                hours={rulebook.intraday}
                decimals={rulebook.decimals.level}
              />
            )}
          </IndexOverview>
          <Glance facts={view} path={path} linked={view.seesMarket}>
            <NextReview view={view} />
          </Glance>
        </>
      )}
      {tab === 'composition' && view.limits && <SheetTables tables={[view.limits]} />}
      {tab === 'composition' && <Components facts={view} detailed linked={view.seesMarket} />}
      {tab === 'workings' && <OverlayWorkings view={view} />}
      {tab === 'returns' && (
        <Returns
          facts={view}
          against={against}
          view={await asPerson((actor) => viewComparison({ actor, indexId, variant, against }))}
        />
      )}
      {tab === 'levels' && <Levels facts={view} explained={!!view.reviews} />}
      {tab === 'decisions' && (
        <>
          {isBasket(rulebook) && <Reviews view={view} />}
          <Decisions decisions={view.decisions} />
        </>
      )}
      {tab === 'listing' && (
        <div className="grid items-start gap-4 lg:grid-cols-2">
          <ListingCard view={view} followed={await followedIn(query)} />
          {view.mayExport && view.latest && <EvidenceCard indexId={indexId} />}
        </div>
      )}
    </>
  );
}
