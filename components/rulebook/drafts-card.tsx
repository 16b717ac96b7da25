import Link from 'next/link';
import type { ReactNode } from 'react';
import { discardDraftAction } from '@/app/actions/indices';
import { Card, Disclosure } from '@/components/ui/card';
import { Form, Submit } from '@/components/ui/form';
import { Moment } from '@/components/ui/moment';
import { editorPath, withQuery } from '@/lib/wording/paths';
import type { SavedDraft } from '@/lib/workbench/decisions/rulebook/saved-drafts';

export function DraftsCard({ drafts }: { drafts: readonly SavedDraft[] }): ReactNode {
  return (
    drafts.length > 0 && (
      <Card title="Your drafts" hint="Only you can see them" flush>
        <ul className="divide-y">
          {drafts.map(({ id, name, indexId, at }) => (
            <li key={id} className="flex flex-wrap items-start justify-between gap-x-4 px-4 py-2.5">
              <div className="min-w-0">
                <Link
                  className="link wrap-anywhere"
                  href={withQuery(editorPath(indexId), { saved: id })}
                  prefetch={false}
                >
                  {name}
                </Link>
                <p className="text-xs text-muted">
                  {indexId ? 'A change of rules' : 'A new index'}, saved <Moment at={at} />
                </p>
              </div>
              <Disclosure summary="Discard">
                <Form action={discardDraftAction} values={{ draftId: id }} done="The draft is discarded.">
                  <Submit look="danger">Discard it for good</Submit>
                </Form>
              </Disclosure>
            </li>
          ))}
        </ul>
      </Card>
    )
  );
}
