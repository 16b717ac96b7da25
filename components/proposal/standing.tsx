import Link from 'next/link';
import type { ReactNode } from 'react';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card, Disclosure } from '@/components/ui/card';
import { Moment } from '@/components/ui/moment';
import { Notice } from '@/components/ui/notice';
import { plural } from '@/lib/wording/format';
import type { Difference } from '@/lib/workbench/deciding/kind';
import type { ProposalStanding } from '@/lib/workbench/deciding/standing';
import type { Followed } from '@/lib/workbench/views/proposals/view-proposal';

const FEW = 15;

/** `was` heads the column of earlier values. */
export function Differences({
  differences,
  name = 'differences',
  was = 'As submitted',
}: {
  differences: readonly Difference[];
  name?: string;
  was?: string;
}): ReactNode {
  // A few are read, and on a phone too. Many are searched.
  if (differences.length <= FEW)
    return (
      <ul aria-label={name} className="divide-y">
        {differences.map((each, i) => (
          <li key={i} className="grid gap-x-4 gap-y-1 px-4 py-2.5 wrap-anywhere md:grid-cols-3">
            <p className="font-medium">
              {each.what} <span className="block text-xs font-normal text-muted">{each.subject}</span>
            </p>
            <p className="whitespace-pre-line text-muted">
              <span className="block text-xs">{was}</span> {each.was}
            </p>
            <p className="whitespace-pre-line">
              <span className="block text-xs text-muted">Now</span> {each.now}
            </p>
          </li>
        ))}
      </ul>
    );
  const columns: Column[] = [
    { key: 'what', header: 'What changed' },
    { key: 'subject', header: 'Of', beneath: true },
    { key: 'was', header: was, kind: 'prose' },
    { key: 'now', header: 'Now', kind: 'prose' },
  ];
  const rows = differences.map((cells, i) => ({ id: String(i), cells: { ...cells } }));
  return <DataTable name={name} label={name} columns={columns} rows={rows} />;
}

const ENDINGS: Partial<Record<ProposalStanding['status'], string>> = {
  withdrawn: 'This was withdrawn',
  revoked: 'This was revoked',
  lapsed: 'This has lapsed',
  superseded: 'This is superseded',
};

/** Above a proposal: what has become of it, what has changed under it, and what is new in it. */
export function StandingNotice({
  proposal: { status, differences, endedBecause, next, changes, objections },
}: {
  proposal: ProposalStanding;
}): ReactNode {
  const link = next && (
    <Link className="link block" href={next.path} prefetch={false}>
      {next.title}
    </Link>
  );
  if (ENDINGS[status])
    return (
      <Notice title={ENDINGS[status]}>
        {endedBecause}
        {link}
      </Notice>
    );
  if (objections)
    return (
      <Notice tone="warning" title="This was rejected">
        <span className="whitespace-pre-line">{objections}</span>
      </Notice>
    );
  if (next)
    return (
      <Notice tone="warning" title="Its revocation is proposed">
        {link}
      </Notice>
    );
  if (differences.length > 0)
    return (
      <Card
        title="Outdated"
        hint="Something that this rests on has changed. Nobody can vote on it as it is."
        className="border-warning"
        flush
      >
        <Differences differences={differences} />
      </Card>
    );
  if (!changes) return null;
  const since = changes.voted
    ? `since you last voted, on submission ${changes.since}`
    : `since submission ${changes.since}`;
  return changes.differences.length === 0 ? (
    <Notice tone="info">This is submitted again. Nothing in it has changed {since}.</Notice>
  ) : (
    <Card title={`Changed ${since}`} className="border-accent" flush>
      <Differences differences={changes.differences} name="changes" was={`Submission ${changes.since}`} />
    </Card>
  );
}

/** Above a form that amends a proposal. */
export function Amending({ followed }: { followed?: Followed }): ReactNode {
  return (
    followed && (
      <Notice tone="info" title={`This takes the place of “${followed.title}”`}>
        {followed.objections ?? 'The form has what was typed for it.'}
      </Notice>
    )
  );
}

/** Each step of the matter, from the audit trail. */
export function Story({ proposal: { story } }: { proposal: ProposalStanding }): ReactNode {
  return (
    story.length > 0 && (
      <Card className="print:not-has-open:hidden">
        <Disclosure summary={`The whole story, in ${plural(story.length, 'step')}`}>
          <ol className="space-y-2 border-l-2 pl-3">
            {story.map(({ number, at, actorName, summary, reason }) => (
              <li key={number} className="wrap-anywhere">
                <p className="text-xs text-muted">
                  {actorName}, <Moment at={at} />
                </p>
                <p>{summary}</p>
                {reason && <p className="whitespace-pre-line text-muted">{reason}</p>}
              </li>
            ))}
          </ol>
        </Disclosure>
      </Card>
    )
  );
}
