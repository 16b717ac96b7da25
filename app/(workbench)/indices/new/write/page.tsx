import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson, first, type Query } from '@/app/_lib/guarded';
import { RulebookEditor } from '@/components/rulebook/rulebook-editor';
import { PageHeader } from '@/components/ui/page-header';
import { viewDraft } from '@/lib/workbench/decisions/rulebook/drafts';

export const metadata: Metadata = { title: 'Write a rulebook' };

export default async function WriteRulebookPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const query = await searchParams;
  const view = await asPerson((actor) =>
    viewDraft({ actor, shipped: first(query.from), backTestId: first(query.draft) }),
  );
  return (
    <>
      <PageHeader title="Write a rulebook" back={{ href: '/indices/new', label: 'Add an index' }}>
        Change the form or the YAML: each follows the other. Percentages are written as 4.5%.
      </PageHeader>
      <RulebookEditor follows={first(query.follows)} view={view} />
    </>
  );
}
