import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson, first, type IndexPageProps } from '@/app/_lib/guarded';
import { RulebookEditor } from '@/components/rulebook/rulebook-editor';
import { PageHeader } from '@/components/ui/page-header';
import { rulesPath } from '@/lib/wording/paths';
import { viewDraft } from '@/lib/workbench/decisions/rulebook/drafts';

export const metadata: Metadata = { title: 'Change the rules' };

export default async function EditRulesPage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const view = await asPerson((actor) => viewDraft({ actor, indexId, backTestId: first(query.draft) }));
  return (
    <>
      <PageHeader title={`${view.name}: change the rules`} back={{ href: rulesPath(indexId), label: 'Rulebook' }}>
        Back-test your draft, then propose it with a date. Nothing changes until oversight has approved it and it is
        announced.
      </PageHeader>
      <RulebookEditor view={view} indexId={indexId} />
    </>
  );
}
