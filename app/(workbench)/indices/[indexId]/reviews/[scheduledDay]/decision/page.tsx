import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { asPerson, reviewRefOf, type ReviewPageProps } from '@/app/_lib/guarded';
import { Comments } from '@/components/proposal/comments';
import { VoteCard } from '@/components/proposal/proposal-panel';
import { StandingNotice, Story } from '@/components/proposal/standing';
import { CompanyDrawer } from '@/components/review/company-drawer';
import { Cautions, Changes, EarlierReviews, Reserve, SubmitCard, Updates } from '@/components/review/decision';
import { HindsightCard } from '@/components/review/hindsight';
import { WeightSummary } from '@/components/review/weight-summary';
import { DownloadButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import { announcementPath, evidencePath, reviewPath } from '@/lib/wording/paths';
import { may } from '@/lib/workbench/base/access';
import { viewDecision } from '@/lib/workbench/views/reviews/view-decision';

export const metadata: Metadata = { title: 'Decision' };

export default async function DecisionPage({ params }: ReviewPageProps): Promise<ReactNode> {
  const ref = await reviewRefOf(params);
  const view = await asPerson((actor) => viewDecision({ actor, ...ref }));
  const { analysis, problem, proposal, announcementSlug } = view;
  const pathOf = (page: Parameters<typeof reviewPath>[2]): string => reviewPath(ref.indexId, ref.scheduledDay, page);

  return (
    <>
      {announcementSlug && (
        <Notice tone="good" title="The committee has approved this review">
          {proposal?.status === 'approved' && 'It takes effect only once it is announced. '}
          <Link className="link" href={announcementPath(announcementSlug)}>
            Open the announcement
          </Link>
        </Notice>
      )}
      {proposal?.status === 'rejected' && (
        <Notice tone="bad" title="The committee has rejected this review">
          The composition stays as it is, unless the review is submitted again and approved.
        </Notice>
      )}
      {proposal && <StandingNotice proposal={proposal} />}
      <HindsightCard view={view} />
      <Updates updates={view.updates} />
      <div className="grid items-start gap-4 lg:grid-cols-[1fr_23rem]">
        <div className="min-w-0 space-y-4">
          {analysis ? (
            <>
              <WeightSummary summary={analysis.summary} brief />
              <Changes lines={analysis.lines} view={view} />
              {analysis.reserve && <Reserve reserve={analysis.reserve} />}
              {view.background && <EarlierReviews background={view.background} />}
            </>
          ) : (
            <Notice tone="bad" title="The rules cannot be met">
              {problem}{' '}
              <Link className="link" href={pathOf('weights')}>
                See what can be done
              </Link>
            </Notice>
          )}
          <Cautions view={view} />
          {proposal && <Comments proposal={proposal} companies={view.companies} />}
          {proposal && <Story proposal={proposal} />}
        </div>
        <div className="min-w-0 space-y-4">
          <SubmitCard view={view} />
          {proposal && <VoteCard proposal={proposal} />}
          <Card title="Papers" className="print:hidden">
            <div className="flex flex-wrap gap-2">
              <DownloadButton href={pathOf('pack.pdf')}>Committee pack</DownloadButton>
              {analysis && <DownloadButton href={pathOf('review.xlsx')}>Workbook</DownloadButton>}
              {!!proposal?.submissions.length && <DownloadButton href={pathOf('minutes.pdf')}>Minutes</DownloadButton>}
              {proposal && may(await requirePerson(), 'export evidence') && (
                <DownloadButton href={`${evidencePath(ref.indexId)}?scheduledDay=${ref.scheduledDay}`}>
                  Evidence pack
                </DownloadButton>
              )}
            </div>
          </Card>
        </div>
      </div>
      <CompanyDrawer source={pathOf('company')} />
    </>
  );
}
