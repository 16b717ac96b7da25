import { Play, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { runAction } from '@/app/actions/indices';
import { KeepFresh } from '@/components/ui/progress';
import { indexPath } from '@/lib/wording/paths';
import type { RunProgress } from '@/lib/workbench/record/indices/stored-index';
import type { IndexSummary } from '@/lib/workbench/views/indices/index-facts';
import { LinkButton } from '../ui/button';
import { Card } from '../ui/card';
import { Form, Submit } from '../ui/form';
import { IndexTable } from './index-table';

export const isBusy = ({ status }: RunProgress): boolean => status === 'queued' || status === 'running';

export function IndicesCard({
  title,
  indices,
  mayAdd,
}: {
  title: string;
  indices: readonly (IndexSummary & { run: RunProgress })[];
  mayAdd: boolean;
}): ReactNode {
  const actions = mayAdd && (
    <>
      {indices.length > 0 && (
        <Form action={runAction} done="The calculation has started." className="flex gap-2">
          <Submit look="secondary">
            <Play aria-hidden /> Calculate all
          </Submit>
        </Form>
      )}
      <LinkButton href="/indices/new">
        <Plus aria-hidden /> Add an index
      </LinkButton>
    </>
  );
  return (
    <Card title={title} actions={actions} flush>
      {indices.some(({ run }) => isBusy(run)) && <KeepFresh />}
      <IndexTable
        indices={indices}
        pathOf={indexPath}
        empty="There is no index yet. An analyst imports market data, and then adds one from a rulebook."
      />
    </Card>
  );
}
