import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { asPerson, first, reviewRefOf, type ReviewPageProps } from '@/app/_lib/guarded';
import { carryOverAction, requestSignOffAction } from '@/app/actions/relevance';
import { Comments } from '@/components/proposal/comments';
import { VoteCard } from '@/components/proposal/proposal-panel';
import { StandingNotice } from '@/components/proposal/standing';
import { RelevanceQueue } from '@/components/relevance/relevance-queue';
import { Badge } from '@/components/ui/badge';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { Picker } from '@/components/ui/picker';
import { plural } from '@/lib/wording/format';
import { PROPOSAL_STATUS, type Status } from '@/lib/wording/labels';
import { themePath } from '@/lib/wording/paths';
import { describeNews, newsFirst } from '@/lib/wording/verdict-news';
import { canCarryOver } from '@/lib/workbench/decisions/relevance/assess';
import { viewRelevance, type RelevanceView } from '@/lib/workbench/views/reviews/view-relevance';

export const metadata: Metadata = { title: 'Relevance' };

function statusOf({ signOff, needsNoSignOff }: RelevanceView, open: number): Status {
  if (open > 0) return { label: `${open} to assess`, tone: 'warning' };
  if (needsNoSignOff) return { label: 'All verdicts stand', tone: 'good' };
  if (!signOff) return { label: 'Not signed off', tone: 'neutral' };
  if (signOff.differences.length > 0) return PROPOSAL_STATUS.outdated;
  if (signOff.status === 'submitted') return { label: 'Waiting for sign-off', tone: 'info' };
  return signOff.status === 'approved' ? { label: 'Signed off', tone: 'good' } : PROPOSAL_STATUS[signOff.status];
}

export default async function RelevancePage({ params, searchParams }: ReviewPageProps): Promise<ReactNode> {
  const ref = await reviewRefOf(params);
  const alsoId = first((await searchParams).company);
  const view = await asPerson((actor) => viewRelevance({ actor, ...ref, alsoId }));
  const { theme, entries, categories, mayAssess, signOff, others, selectionDay, stamps } = view;
  const open = entries.filter((entry) => entry.open);
  const unchanged = entries.filter(canCarryOver).length;
  const standing = !!signOff?.stands || view.needsNoSignOff;
  // Whoever does not assess reads the verdicts, and wants what is new in them.
  const signing = !!signOff && (signOff.mayVote || !mayAssess);
  const relevant = entries.filter(
    ({ verdict, stands, last }) => (verdict ?? (stands ? last : undefined))?.relevant,
  ).length;

  return (
    <>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
        <Badge {...statusOf(view, open.length)} />
        <p className="min-w-64 flex-1 text-muted">
          {plural(entries.length, 'company', 'companies')}, {relevant} judged relevant.{' '}
          {theme.version
            ? `Theme “${theme.name}”, version ${theme.version}; a score of ${theme.threshold} puts a company here.`
            : 'This theme has no phrases, so nothing is scored.'}{' '}
          <Link className="link" href={themePath(theme.id)} prefetch={false}>
            The theme
          </Link>
        </p>
        {mayAssess && unchanged > 0 && (
          <Form action={carryOverAction} values={{ ...ref }}>
            <Submit look="secondary">Carry over {plural(unchanged, 'unchanged verdict')}</Submit>
          </Form>
        )}
        {mayAssess && !standing && (
          <Form action={requestSignOffAction} done="The sign-off is requested." values={{ ...ref }}>
            <Submit disabled={open.length > 0}>Request sign-off</Submit>
          </Form>
        )}
      </div>
      {signOff && <StandingNotice proposal={signOff} />}
      {signing && <Notice tone="info">{describeNews(entries)}</Notice>}
      <RelevanceQueue
        {...{ categories, mayAssess, selectionDay, stamps, signOff }}
        entries={signing ? newsFirst(entries) : entries}
        place={ref}
      />
      <div className="grid items-start gap-4 lg:grid-cols-2">
        {signOff && <VoteCard proposal={signOff} title="Sign-off" approve="Sign off" />}
        {signOff && (
          <Comments proposal={signOff} companies={entries.map(({ id, name }) => ({ id, name, note: id, codes: id }))} />
        )}
        {others.length > 0 && (
          <Card className="print:hidden" title="Another company" hint="For one that the scorer has missed.">
            <form className="flex items-end gap-2">
              <Picker label="Company" name="company" options={others} required className="grow" />
              <Button type="submit">Assess it</Button>
            </form>
          </Card>
        )}
      </div>
    </>
  );
}
