import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { asPerson } from '@/app/_lib/guarded';
import { SecurityForm } from '@/components/data/security-form';
import type { Column, Row } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card, Disclosure } from '@/components/ui/card';
import { ACTION_NAMES } from '@/lib/wording/actions';
import { securityPath } from '@/lib/wording/paths';
import { may } from '@/lib/workbench/base/access';
import { listSecurities } from '@/lib/workbench/views/data/view-market';

export const metadata: Metadata = { title: 'Securities' };

const COLUMNS: Column[] = [
  { key: 'name', header: 'Security' },
  { key: 'ticker', header: 'Ticker' },
  { key: 'isin', header: 'ISIN' },
  { key: 'exchange', header: 'Exchange' },
  { key: 'currency', header: 'Currency' },
  { key: 'sector', header: 'Sector' },
  { key: 'closes', header: 'Closes', kind: 'number' },
  { key: 'lastCloseDay', header: 'Last close', kind: 'day' },
];

export default async function SecuritiesPage(): Promise<ReactNode> {
  const rows = (await asPerson((actor) => listSecurities({ actor }))).map(
    ({ id, name, ticker, formerTickers, exit, isin, exchange, currency, sector, closes, lastCloseDay }): Row => ({
      id,
      cells: {
        name: { value: name, href: securityPath(id), marks: exit && [{ label: ACTION_NAMES[exit], tone: 'neutral' }] },
        ticker: { value: ticker, note: formerTickers.length > 0 ? `also ${formerTickers.join(', ')}` : undefined },
        ...{ isin, exchange, currency, sector, closes, lastCloseDay },
      },
    }),
  );
  return (
    <>
      <Card flush>
        <DataTable
          name="securities"
          label="securities"
          columns={COLUMNS}
          rows={rows}
          empty="There is no security yet"
        />
      </Card>
      {may(await requirePerson(), 'import data') && (
        <Card className="max-w-2xl">
          <Disclosure summary="Add a security">
            <SecurityForm />
          </Disclosure>
        </Card>
      )}
    </>
  );
}
