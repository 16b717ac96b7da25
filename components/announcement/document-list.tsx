import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { Card } from '@/components/ui/card';
import { Empty } from '@/components/ui/notice';
import { formatDay } from '@/lib/wording/format';
import { publicDocumentPath } from '@/lib/wording/paths';
import type { ListedSiteDocument } from '@/lib/workbench/views/public/documents';

/** `children` gives what can be done with each. */
export function DocumentList({
  documents,
  pathOf = publicDocumentPath,
  children,
}: {
  documents: readonly ListedSiteDocument[];
  pathOf?(id: string): string;
  children?(each: ListedSiteDocument): ReactNode;
}): ReactNode {
  return (
    <Card title="Documents" flush>
      {documents.length === 0 && <Empty title="There are none yet" />}
      <ul className="divide-y">
        {documents.map((each) => (
          <li key={each.id} className="space-y-1 px-4 py-2.5 wrap-anywhere">
            <p>
              <a className="link font-medium" href={pathOf(each.id)} download>
                {each.title}
              </a>{' '}
              {each.isReplaced && <Badge label="Earlier version" tone="neutral" plain />}
            </p>
            <p className="text-xs text-muted">
              {[each.indexName, `PDF of ${formatDay(each.approvedAt.slice(0, 10))}`].filter(Boolean).join(' · ')}
            </p>
            {children?.(each)}
          </li>
        ))}
      </ul>
    </Card>
  );
}
