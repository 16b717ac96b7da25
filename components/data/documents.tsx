import type { ReactNode } from 'react';
import { withdrawDocumentAction } from '@/app/actions/relevance';
import { Badge } from '@/components/ui/badge';
import { Card, Disclosure } from '@/components/ui/card';
import { TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { formatDay } from '@/lib/wording/format';
import { PROPOSAL_STATUS } from '@/lib/wording/labels';
import type { ListedDocument } from '@/lib/workbench/decisions/relevance/documents';

/** All that is attached to a company, and the way to take a wrong one back. */
export function Documents({
  documents,
  mayWithdraw,
}: {
  documents: readonly ListedDocument[];
  mayWithdraw: boolean;
}): ReactNode {
  if (documents.length === 0) return null;
  return (
    <Card title="Documents" hint="Each counts for the theme selections from its date on." flush>
      <ul id="documents" className="divide-y">
        {documents.map(({ id, title, day, authorName, withdrawal }) => (
          <li key={id} className="space-y-1 px-4 py-2.5">
            <p className="wrap-anywhere">
              <a className="link" href={`/documents/${id}`}>
                {title}
              </a>{' '}
              <span className="text-muted">
                {formatDay(day)}, attached by {authorName}
              </span>{' '}
              {withdrawal && <Badge {...PROPOSAL_STATUS.withdrawn} />}
            </p>
            {withdrawal && (
              <p className="wrap-anywhere text-muted">
                {withdrawal.authorName}: {withdrawal.reason}
              </p>
            )}
            {!withdrawal && mayWithdraw && (
              <Disclosure summary="Withdraw it">
                <Form
                  action={withdrawDocumentAction}
                  done="The document is withdrawn."
                  values={{ documentId: String(id) }}
                >
                  <TextArea
                    label="Why it is withdrawn"
                    name="reason"
                    hint="A verdict that rested on it is open again. The file can be attached again."
                    required
                  />
                  <Submit look="danger">Withdraw the document</Submit>
                </Form>
              </Disclosure>
            )}
          </li>
        ))}
      </ul>
    </Card>
  );
}
