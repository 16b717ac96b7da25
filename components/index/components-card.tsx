import type { ReactNode } from 'react';
import { Empty } from '@/components/ui/notice';
import { countryName, formatDay } from '@/lib/wording/format';
import { securityPath } from '@/lib/wording/paths';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';
import { Breakdowns } from '../charts/breakdowns';
import type { Column, Row } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';

/** The closing composition. `detailed` adds what the level is made of: shares, prices and rates. */
export function Components({
  facts: { components, latest, rulebook },
  detailed,
  linked,
}: {
  facts: IndexFacts;
  detailed?: boolean;
  /** Whether each name leads to the company's page. */
  linked?: boolean;
}): ReactNode {
  if (components.length === 0 || !latest)
    return (
      <Card>
        <Empty title="There is no composition yet" />
      </Card>
    );
  const sharesDecimals =
    'formula' in rulebook ? (rulebook.decimals.shares ?? (rulebook.formula === 'shares' ? 6 : 2)) : 0;
  const details: Column[] = [
    { key: 'shares', header: 'Index shares', kind: 'number', decimals: sharesDecimals },
    { key: 'price', header: 'Price', kind: 'number', decimals: 2 },
    { key: 'rate', header: 'Exchange rate', unit: `to ${rulebook.currency}`, kind: 'number', decimals: 6 },
  ];
  const columns: Column[] = [
    { key: 'name', header: 'Company' },
    { key: 'ticker', header: 'Ticker' },
    { key: 'country', header: 'Country', minor: true },
    { key: 'sector', header: 'Sector', minor: true },
    { key: 'currency', header: 'Currency', minor: !detailed },
    ...(detailed ? details : []),
    { key: 'weight', header: 'Weight', kind: 'percent', main: true },
  ];
  const rows = components
    .toSorted((a, b) => Number(b.weight) - Number(a.weight))
    .map(({ id, ticker, name, country, sector, currency, shares, price, rate, weight, frozen }): Row => ({
      id,
      cells: {
        name: {
          value: name,
          href: linked ? securityPath(id) : undefined,
          marks: frozen ? [{ label: 'Held until the next rebalance', tone: 'warning' }] : undefined,
        },
        ...{ ticker, country: countryName(country), sector, currency, weight },
        ...(detailed && { shares, price, rate }),
      },
    }));
  return (
    <>
      <Card title="Components" hint={`At the close of ${formatDay(latest.day)}`} flush>
        <DataTable name="components" label="components" columns={columns} rows={rows} />
      </Card>
      <Breakdowns lines={components} />
    </>
  );
}
