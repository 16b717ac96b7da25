import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { asPerson, first, type IndexPageProps } from '@/app/_lib/guarded';
import { annualReviewAction } from '@/app/actions/indices';
import { IndexHeading } from '@/components/index/index-heading';
import { Rules } from '@/components/index/rules-card';
import { SheetTables } from '@/components/proposal/sheet';
import { LinkButton } from '@/components/ui/button';
import { Card, Disclosure } from '@/components/ui/card';
import { TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { ruleChangeTable } from '@/lib/wording/announcements/layout';
import { formatDay } from '@/lib/wording/format';
import { DOCUMENTS_PATH, editorPath, shippedUpdatePath, withQuery } from '@/lib/wording/paths';
import { viewIndex } from '@/lib/workbench/views/indices/view-index';
import { viewRules } from '@/lib/workbench/views/indices/view-rules';

export const metadata: Metadata = { title: 'Rulebook' };

export default async function RulesPage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const view = await asPerson((actor) => viewIndex({ actor, indexId, variant: first(query.variant) }));
  const { index, versions, reviews, due, yaml, hasUpdate, mayChange, mayReview } = await asPerson((actor) =>
    viewRules({ actor, indexId }),
  );
  return (
    <>
      <IndexHeading view={view} current="rules" />
      <Rules
        facts={view}
        hint={`Version ${index.rulebookVersion} holds on the working day. Each level keeps the version that it was made with.`}
        actions={
          mayChange && (
            <>
              <LinkButton href={withQuery(DOCUMENTS_PATH, { index: indexId })} prefetch={false}>
                Publish a guideline
              </LinkButton>
              <LinkButton look="primary" href={editorPath(indexId)} prefetch={false}>
                Change the rules
              </LinkButton>
            </>
          )
        }
      />
      {hasUpdate && mayChange && (
        <Notice tone="info" title="Its built-in rulebook has been corrected">
          The index keeps its rules until a change is approved.{' '}
          <Link className="link" href={shippedUpdatePath(indexId)} prefetch={false}>
            Open the corrections as a draft
          </Link>
        </Notice>
      )}
      <SheetTables
        tables={versions
          .filter(({ version }) => version > 1)
          .map(({ version, effectiveFrom, changes, revoked }) => ({
            ...ruleChangeTable(changes),
            title: `Version ${version}, from ${formatDay(effectiveFrom)}`,
            hint: revoked ? 'It was revoked, and never held.' : undefined,
          }))}
      />
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <Card title="Annual review" hint={`The next is due by ${formatDay(due)}.`}>
          {reviews.map(({ day, rulebookVersion, conclusion, authorName }, i) => (
            <div key={i}>
              <p>
                <span className="font-medium">{authorName}</span>{' '}
                <span className="text-xs text-muted">
                  {formatDay(day)}, version {rulebookVersion}
                </span>
              </p>
              <p className="wrap-anywhere whitespace-pre-line">{conclusion}</p>
            </div>
          ))}
          {mayReview ? (
            <Form action={annualReviewAction} done="The review is recorded." values={{ indexId }}>
              <TextArea label="What was looked at, and the conclusion" name="conclusion" rows={4} required />
              <Submit>Record the review</Submit>
            </Form>
          ) : (
            <p className="text-muted">Oversight or a member of the committee records it.</p>
          )}
        </Card>
        <Card title={`Version ${index.rulebookVersion} as YAML`}>
          <Disclosure summary="Show it">
            <pre className="text-xs wrap-anywhere whitespace-pre-wrap">{yaml}</pre>
          </Disclosure>
        </Card>
      </div>
    </>
  );
}
