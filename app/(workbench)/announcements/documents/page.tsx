import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, first, type Query } from '@/app/_lib/guarded';
import { proposeDocumentAction, takeDownDocumentAction } from '@/app/actions/announcements';
import { DocumentList } from '@/components/announcement/document-list';
import { Amending } from '@/components/proposal/standing';
import { Card, Disclosure } from '@/components/ui/card';
import { Input, Options, Select, TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { PageHeader } from '@/components/ui/page-header';
import { attachmentPath } from '@/lib/wording/paths';
import { viewNoticeForm } from '@/lib/workbench/views/proposals/view-announcements';
import { viewSiteDocuments } from '@/lib/workbench/views/public/documents';

export const metadata: Metadata = { title: 'Documents' };

export default async function DocumentsPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const query = await searchParams;
  const documents = await asPerson((actor) => viewSiteDocuments({ actor }));
  const indices = await asPerson((actor) => viewNoticeForm({ actor }));
  const followed = await followedIn(query);
  return (
    <>
      <PageHeader title="Documents" back={{ href: '/announcements', label: 'Announcements' }}>
        Guidelines and policies for the public site. A second person approves each.
      </PageHeader>
      <Amending followed={followed} />
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <DocumentList documents={documents} pathOf={attachmentPath}>
          {({ id }) => (
            <Disclosure summary="Take it down">
              <Form action={takeDownDocumentAction} values={{ documentId: id }}>
                <TextArea label="Why it is taken down" name="reason" required />
                <Submit look="danger">Propose to take it down</Submit>
              </Form>
            </Disclosure>
          )}
        </DocumentList>
        <Card title="Add a document" className="print:hidden">
          <Form action={proposeDocumentAction} values={{ follows: followed?.id }}>
            <Input
              label="Title"
              name="title"
              required
              defaultValue={followed?.values.title}
              hint="With the title of one that is there, it becomes that one's next version."
            />
            <Select label="Index" name="indexId" defaultValue={followed?.values.indexId ?? first(query.index)}>
              <Options any="The whole site" options={indices.map(({ id, name }) => [id, name])} />
            </Select>
            <Input
              label="File"
              name="file"
              type="file"
              accept="application/pdf"
              required={!followed}
              hint={followed?.attached ? `Leave it empty to keep ${followed.attached}.` : 'A PDF of up to 20 MB.'}
            />
            <TextArea label="Note" name="note" defaultValue={followed?.values.note} />
            <Submit>Submit for approval</Submit>
          </Form>
        </Card>
      </div>
    </>
  );
}
