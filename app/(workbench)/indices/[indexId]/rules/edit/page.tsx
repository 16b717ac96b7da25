import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, first, type IndexPageProps } from '@/app/_lib/guarded';
import { Amending } from '@/components/proposal/standing';
import { DraftsCard } from '@/components/rulebook/drafts-card';
import { RulebookEditor } from '@/components/rulebook/rulebook-editor';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { rulesPath } from '@/lib/wording/paths';
import { viewDraft } from '@/lib/workbench/decisions/rulebook/drafts';
import { listDrafts } from '@/lib/workbench/decisions/rulebook/saved-drafts';

export const metadata: Metadata = { title: 'Change the rules' };

export default async function EditRulesPage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, query] = await Promise.all([params, searchParams]);
  const followed = await followedIn(query);
  const view = await asPerson((actor) =>
    viewDraft({
      actor,
      indexId,
      shipped: first(query.shipped),
      saved: first(query.saved),
      backTestId: first(query.draft),
      follows: followed?.id,
    }),
  );
  return (
    <>
      <PageHeader title={`${view.name}: change the rules`} back={{ href: rulesPath(indexId), label: 'Rulebook' }}>
        Back-test your draft, then propose it with a date. Nothing changes until it is approved and announced.
      </PageHeader>
      <Amending followed={followed} />
      {view.clashes && (
        <Notice
          tone={view.clashes.length > 0 ? 'warning' : 'info'}
          title={`${query.shipped ? 'The corrections of the built-in rulebook' : 'Your changes'} are carried over to version ${view.basedOn}`}
        >
          {view.clashes.length > 0
            ? `That version had changed these too, and the draft's values stand here: ${view.clashes.join('; ')}.`
            : 'Back-test the draft to see each change, and what it does.'}
        </Notice>
      )}
      {!query.saved && <DraftsCard drafts={await asPerson((actor) => listDrafts({ actor, indexId }))} />}
      <RulebookEditor key={first(query.saved) && view.draftId} view={view} indexId={indexId} follows={followed?.id} />
    </>
  );
}
