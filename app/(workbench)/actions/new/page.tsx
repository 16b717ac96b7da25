import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { actionEntry, queryOf, tryPreview, typedFrom } from '@/app/_lib/entries';
import { asPerson, type Query } from '@/app/_lib/guarded';
import { cancelActionAction, enterActionAction } from '@/app/actions/operations';
import { ActionForm } from '@/components/actions/action-form';
import { MeantPrice, PreviewPanel } from '@/components/proposal/sheet';
import { Card, Disclosure } from '@/components/ui/card';
import { TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { PageHeader } from '@/components/ui/page-header';
import { previewAction } from '@/lib/workbench/decisions/action/propose-actions';
import { viewActionForm } from '@/lib/workbench/views/proposals/view-actions';

export const metadata: Metadata = { title: 'Corporate action' };

export default async function ActionPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const query = queryOf(await searchParams);
  const amends = query.get('amends')?.replaceAll('\r\n', '\n');
  const { companies, amended } = await asPerson((actor) => viewActionForm({ actor, amends }));
  const filled = query.has('type');
  const outcome = filled
    ? await asPerson((actor) => tryPreview(query, actionEntry, (entry) => previewAction({ actor, ...entry })))
    : {};
  return (
    <>
      <PageHeader
        title={amended ? 'Amend a corporate action' : 'Enter a corporate action'}
        back={{ href: '/actions', label: 'Corporate actions' }}
      />
      <Card>
        <ActionForm
          companies={companies}
          typed={{ ...(amended && !filled && typedFrom(amended)), ...Object.fromEntries(query) }}
        />
        {amended && (
          <Disclosure summary="Cancel this action instead">
            <Form action={cancelActionAction} values={{ key: amends }} className="max-w-lg space-y-3">
              <TextArea label="Why it is cancelled" name="reason" required />
              <Submit look="danger">Propose the cancellation</Submit>
            </Form>
          </Disclosure>
        )}
      </Card>
      <PreviewPanel {...outcome}>
        <Form action={enterActionAction} values={{ entry: String(query), fingerprint: outcome.preview?.fingerprint }}>
          <TextArea label="Note, such as the notice that it comes from" name="note" />
          <MeantPrice preview={outcome.preview} />
          <Submit>Submit what is previewed</Submit>
        </Form>
      </PreviewPanel>
    </>
  );
}
