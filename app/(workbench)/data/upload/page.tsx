import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { DropZone } from '@/components/data/drop-zone';
import { Card } from '@/components/ui/card';
import { PageHeader } from '@/components/ui/page-header';
import { LIMITS } from '@/lib/files/limits';
import { TABLE_FORMATS } from '@/lib/files/table-out';
import { TABLE_NAMES, TABLES } from '@/lib/files/tables/definitions';
import { capitalised, spelledOut } from '@/lib/wording/format';
import { templatePath } from '@/lib/wording/paths';
import { authorize } from '@/lib/workbench/base/access';

export const metadata: Metadata = { title: 'Upload files' };

export default async function UploadPage(): Promise<ReactNode> {
  await asPerson(async (actor) => authorize(actor, 'import data'));
  return (
    <>
      <PageHeader title="Upload files" back={{ href: '/data', label: 'Data' }}>
        Your own tables, or downloads from the ECB, FRED, the Federal Reserve, Yahoo, Alpha Vantage or Quandl. You see
        what would change before anything is stored.
      </PageHeader>
      <Card>
        <DropZone megabytes={LIMITS.uploadMegabytes} />
      </Card>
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
