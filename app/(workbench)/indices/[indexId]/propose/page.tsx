import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { eventRequest, queryOf, tryPreview } from '@/app/_lib/entries';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, type IndexPageProps } from '@/app/_lib/guarded';
import { proposeEventAction } from '@/app/actions/operations';
import { EventForm } from '@/components/events/event-form';
import { MeantPrice, PreviewPanel } from '@/components/proposal/sheet';
import { Amending } from '@/components/proposal/standing';
import { Card } from '@/components/ui/card';
import { TextArea } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Live, SubmitAnswer } from '@/components/ui/live-form';
import { Empty } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { indexPath } from '@/lib/wording/paths';
import { previewEvent, viewEventForm } from '@/lib/workbench/decisions/events/propose-event';

export const metadata: Metadata = { title: 'Propose a change' };

export default async function ProposePage({ params, searchParams }: IndexPageProps): Promise<ReactNode> {
  const [{ indexId }, given] = await Promise.all([params, searchParams.then(queryOf)]);
  const view = await asPerson((actor) => viewEventForm({ actor, indexId }));
  const followed = await followedIn(await searchParams);
  // One that is amended opens on its preview.
  const query = given.has('event') ? given : queryOf({ ...followed?.values, follows: followed?.id });
  const outcome = query.has('event')
    ? await asPerson((actor) => tryPreview(query, eventRequest, (request) => previewEvent({ actor, indexId, request })))
    : {};
  return (
    <Live>
      <PageHeader title="Propose a change" back={{ href: indexPath(indexId), label: view.rulebook.name }}>
        Only what the rulebook allows is offered. The committee decides, and oversight decides on ending an index.
      </PageHeader>
      <Amending followed={followed} />
      <Card>
        {view.events.length > 0 ? (
          <EventForm view={view} typed={{ ...Object.fromEntries(given), ...Object.fromEntries(query) }} />
        ) : (
          <Empty title="Nothing more can be proposed for this index" />
        )}
      </Card>
      <PreviewPanel {...outcome}>
        <Form
          action={proposeEventAction}
          values={{ indexId, request: String(query), fingerprint: outcome.preview?.fingerprint, follows: followed?.id }}
        >
          <TextArea label="Reason for the change" name="reason" required defaultValue={followed?.values.note} />
          <MeantPrice preview={outcome.preview} followed={followed} />
          <SubmitAnswer disabled={!outcome.preview}>Submit what is previewed</SubmitAnswer>
        </Form>
      </PreviewPanel>
    </Live>
  );
}
