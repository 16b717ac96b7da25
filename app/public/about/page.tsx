import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { currentReader } from '@/app/_lib/auth';
import { DocumentList } from '@/components/announcement/document-list';
import { Card } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import { siteOf } from '@/lib/workbench/record/announcements/site';
import { listPublicDocuments } from '@/lib/workbench/views/public/documents';

export const metadata: Metadata = { title: 'About' };

export default async function AboutPage(): Promise<ReactNode> {
  const { name, contact, legal } = await siteOf();
  const documents = await listPublicDocuments(await currentReader());
  return (
    <>
      <PageHeader title={`About ${name}`} />
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <div className="min-w-0 space-y-4">
          {Object.entries({ Contact: contact, 'Legal notice': legal }).map(
            ([title, words]) =>
              words && (
                <Card key={title} title={title}>
                  <p className="leading-relaxed wrap-anywhere whitespace-pre-line">{words}</p>
                </Card>
              ),
          )}
        </div>
        {documents.length > 0 && <DocumentList documents={documents} />}
      </div>
    </>
  );
}
