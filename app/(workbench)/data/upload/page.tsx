import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { deleteMappingAction } from '@/app/actions/data';
import { DropZone } from '@/components/data/drop-zone';
import { describeMapping } from '@/components/data/mapping-fields';
import { Card } from '@/components/ui/card';
import { Form, Submit } from '@/components/ui/form';
import { PageHeader } from '@/components/ui/page-header';
import { LIMITS } from '@/lib/files/limits';
import { TABLE_FORMATS } from '@/lib/files/table-out';
import { TABLE_NAMES, TABLES } from '@/lib/files/tables/definitions';
import { capitalised, someOf, spelledOut } from '@/lib/wording/format';
import { templatePath } from '@/lib/wording/paths';
import { listMappings } from '@/lib/workbench/running/imports/uploads';

export const metadata: Metadata = { title: 'Upload files' };

export default async function UploadPage(): Promise<ReactNode> {
  const mappings = await asPerson((actor) => listMappings({ actor }));
  return (
    <>
      <PageHeader title="Upload files" back={{ href: '/data', label: 'Data' }}>
        Your own tables and workbooks, or downloads as they come: price histories, rates, and funds&apos; holdings. You
        see what would change before anything is stored.
      </PageHeader>
      <Card>
        <DropZone megabytes={LIMITS.uploadMegabytes} />
      </Card>
      {mappings.length > 0 && (
        <Card title="Saved mappings" hint="Each is used for any upload with its header.">
          <ul className="divide-y">
            {mappings.map(({ signature, fileName, titles, mapping }) => (
              <li key={signature} className="flex items-start justify-between gap-3 py-2">
                <div className="min-w-0 wrap-anywhere">
                  <p className="font-medium">{fileName ? `Files like ${fileName}` : 'An earlier file'}</p>
                  <p>{capitalised(describeMapping(mapping) || 'as detected')}</p>
                  <p className="text-xs text-muted">{someOf(titles.filter(Boolean))}</p>
                </div>
                <Form action={deleteMappingAction} done="The mapping is forgotten." values={{ signature }}>
                  <Submit look="secondary">Delete</Submit>
                </Form>
              </li>
            ))}
          </ul>
        </Card>
      )}
      <Card title="Templates" hint="Each has an invented row to replace.">
        <ul className="grid gap-x-8 gap-y-3 md:grid-cols-2">
          {TABLE_NAMES.map((table) => (
            <li key={table}>
              <p className="flex items-center gap-3">
                <span className="mr-auto font-medium">{capitalised(spelledOut(table))}</span>
                {TABLE_FORMATS.map((format) => (
                  <a
                    key={format}
                    className="link py-1"
                    href={templatePath(table, format)}
                    aria-label={`${table}.${format}`}
                    download
                  >
                    {format}
                  </a>
                ))}
              </p>
              <p className="text-xs text-muted">
                {TABLES[table].columns.flatMap(({ name, required }) => (required ? name : [])).join(', ')}
              </p>
            </li>
          ))}
        </ul>
      </Card>
    </>
  );
}
