import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { actionEntry, queryOf, tryPreview } from '@/app/_lib/entries';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, type Query } from '@/app/_lib/guarded';
import { cancelActionAction, enterActionAction } from '@/app/actions/operations';
import { ActionForm } from '@/components/actions/action-form';
import { MeantPrice, PreviewPanel } from '@/components/proposal/sheet';
import { Amending } from '@/components/proposal/standing';
import { Card, Disclosure } from '@/components/ui/card';
import { Input, TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Live, SubmitAnswer } from '@/components/ui/live-form';
import { PageHeader } from '@/components/ui/page-header';
import { typedFrom } from '@/lib/workbench/decisions/action/content';
import { previewAction } from '@/lib/workbench/decisions/action/propose-actions';
import { viewActionForm } from '@/lib/workbench/views/proposals/view-actions';

export const metadata: Metadata = { title: 'Corporate action' };

export default async function ActionPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const given = queryOf(await searchParams);
  const followed = await followedIn(await searchParams);
  const amends = given.get('amends')?.replaceAll('\r\n', '\n');
  const { amended, ...choices } = await asPerson((actor) => viewActionForm({ actor, amends }));
  const cancelling = followed && !followed.values.type;
  // One that is amended opens on its preview.
  const start = followed?.values.type ? followed.values : amended && typedFrom(amended);
  const query = given.has('type') || !start ? given : queryOf({ ...start, amends, follows: followed?.id });
  const outcome = query.has('id')
    ? await asPerson((actor) => tryPreview(query, actionEntry, (entry) => previewAction({ actor, ...entry })))
    : {};
  return (
    <Live>
      <PageHeader
        title={amended ? 'Amend a corporate action' : 'Enter a corporate action'}
        back={{ href: '/actions', label: 'Corporate actions' }}
      />
      <Amending followed={followed} />
      <Card>
        <ActionForm {...choices} typed={Object.fromEntries(query)} />
        {amended && (
          <Disclosure summary="Cancel this action instead" open={cancelling}>
            <Form
              action={cancelActionAction}
              values={{ key: amends, follows: followed?.id }}
              className="max-w-lg space-y-3"
            >
              <TextArea
                label="Why it is cancelled"
                name="reason"
                required
                defaultValue={cancelling ? followed.values.note : undefined}
              />
              <Submit look="danger">Propose the cancellation</Submit>
            </Form>
          </Disclosure>
        )}
      </Card>
      <PreviewPanel {...outcome}>
        <Form
          action={enterActionAction}
          values={{ entry: String(query), fingerprint: outcome.preview?.fingerprint, follows: followed?.id }}
        >
          <TextArea label="Note" name="note" defaultValue={followed?.values.note} />
          <Input
            label="The issuer's notice"
            name="file"
            type="file"
            hint={
              followed?.attached
                ? `Leave it empty to keep ${followed.attached}.`
                : 'Up to 20 MB. Whoever approves the action can open it.'
            }
          />
          <MeantPrice preview={outcome.preview} followed={followed} />
          <SubmitAnswer disabled={!outcome.preview}>Submit what is previewed</SubmitAnswer>
        </Form>
      </PreviewPanel>
    </Live>
  );
}
