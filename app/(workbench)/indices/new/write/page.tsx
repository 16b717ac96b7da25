import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson, first, type Query } from '@/app/_lib/guarded';
import { RulebookEditor } from '@/components/rulebook/rulebook-editor';
import { PageHeader } from '@/components/ui/page-header';
import { viewDraft } from '@/lib/workbench/decisions/rulebook/drafts';

export const metadata: Metadata = { title: 'Design an index' };

export default async function WriteRulebookPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const query = await searchParams;
  const view = await asPerson((actor) =>
    viewDraft({
      actor,
      shipped: first(query.from),
      design: first(query.design),
      theme: first(query.theme),
      saved: first(query.saved),
      backTestId: first(query.draft),
    }),
  );
  return (
    <>
      <PageHeader title="Design an index" back={{ href: '/indices/new', label: 'Add an index' }}>
        Go through the steps, and watch what the rules would select. Nothing is added until you have seen its back-test.
      </PageHeader>
      <RulebookEditor follows={first(query.follows)} view={view} />
    </>
  );
}
