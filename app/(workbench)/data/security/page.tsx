import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, first, type Query } from '@/app/_lib/guarded';
import { changeCurrencyAction, changeTickerAction } from '@/app/actions/data';
import { TimeChart } from '@/components/charts/time-chart';
import { CompanyEvents, Holders } from '@/components/data/company-history';
import { Descriptions } from '@/components/data/descriptions';
import { Documents } from '@/components/data/documents';
import { FindingsTable } from '@/components/data/findings-table';
import { SecurityForm } from '@/components/data/security-form';
import { OverrideCard } from '@/components/day/flags';
import { Amending } from '@/components/proposal/standing';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import { Facts } from '@/components/ui/figures';
import { Form, Submit } from '@/components/ui/form';
import { Empty, Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { ACTION_NAMES } from '@/lib/wording/actions';
import { countryName, formatDay } from '@/lib/wording/format';
import { may } from '@/lib/workbench/base/access';
import { viewCompanyHistory } from '@/lib/workbench/views/data/company-history';
import { viewDescribed } from '@/lib/workbench/views/data/view-described';
import { viewSecurity } from '@/lib/workbench/views/data/view-market';

export const metadata: Metadata = { title: 'Security' };

const ACTIONS: Column[] = [
  { key: 'day', header: 'Ex-date', kind: 'day' },
  { key: 'type', header: 'Action' },
  { key: 'terms', header: 'Terms', kind: 'prose' },
];

export default async function SecurityPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const query = await searchParams;
  const id = first(query.id) ?? '';
  const { company, descriptions, documents } = await asPerson((actor) => viewDescribed({ actor, id }));
  const { holders, events } = await asPerson((actor) => viewCompanyHistory({ actor, id }));
  const mayEdit = may(await requirePerson(), 'import data');
  if (!company.isSecurity)
    return (
      <>
        <PageHeader title={company.name} back={{ href: '/data/securities', label: 'Securities' }}>
          {[id, countryName(company.country ?? ''), company.sector].filter(Boolean).join(' · ')}
        </PageHeader>
        <Notice>
          It can be found and judged. To join a pool it needs a row in the securities table under this id, a share count
          and closes.
        </Notice>
        <Descriptions descriptions={descriptions} />
        <CompanyEvents events={events} />
        <Documents documents={documents} mayWithdraw={mayEdit} />
      </>
    );

  const followed = await followedIn(query);
  const { security, closes, actions, tickers, currencyChanges, findings, stamps } = await asPerson((actor) =>
    viewSecurity({ actor, id }),
  );
  const { name, ticker, isin, exchange, currency, country, sector } = security;
  return (
    <>
      <PageHeader title={name} back={{ href: '/data/securities', label: 'Securities' }}>
        {[ticker, isin, exchange, currency, countryName(country), sector].filter(Boolean).join(' · ')}
      </PageHeader>
      {followed && (
        <>
          <Amending followed={followed} />
          <div className="max-w-2xl">
            <OverrideCard companies={[{ id, name }]} followed={followed} />
          </div>
        </>
      )}
      <div className="grid items-start gap-4 xl:grid-cols-[1fr_22rem]">
        <Card
          title="Closes"
          hint={
            currencyChanges.length > 0 ? 'As traded, each in the currency of its day.' : `As traded, in ${currency}.`
          }
        >
          {closes.length > 0 ? (
            <TimeChart label="Closes" series={['Close']} points={closes} ranges />
          ) : (
            <Empty title="It has no close yet" />
          )}
        </Card>
        <Holders holders={holders} />
      </div>
      <CompanyEvents events={events} />
      {findings.length > 0 && (
        <Card title="Checks" flush>
          <FindingsTable findings={findings} mayAcknowledge={mayEdit} />
        </Card>
      )}
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <div className="min-w-0 space-y-4">
          <Card title="Corporate actions" flush>
            <DataTable
              name="actions"
              label="corporate actions"
              columns={ACTIONS}
              rows={actions.map((action, i) => ({
                id: String(i),
                cells: { ...action, type: ACTION_NAMES[action.type] },
              }))}
              empty="None is on record"
            />
          </Card>
          <Descriptions descriptions={descriptions} />
          <Documents documents={documents} mayWithdraw={mayEdit} />
          <Card
            title="Tickers"
            hint={`Its history stays under the id ${id}. A ticker in a file is read by the date of its row.`}
          >
            <Facts
              facts={[
                { label: 'At first', value: id },
                ...tickers.map(({ date, new_ticker }) => ({ label: `From ${formatDay(date)}`, value: new_ticker })),
              ]}
            />
            {mayEdit && (
              <Form
                action={changeTickerAction}
                values={{ id, seen: stamps.tickers }}
                className="flex flex-wrap items-end gap-3"
              >
                <Input label="New ticker" name="new_ticker" required className="flex-1 basis-32" />
                <Input label="First day" name="date" type="date" required className="flex-1 basis-32" />
                <Submit look="secondary">Change the ticker</Submit>
              </Form>
            )}
          </Card>
          <Card
            title="Quote currency"
            hint="Closes before a change stay in the old currency. If that was wrong all along, give a day before the first close."
          >
            <Facts
              facts={[
                { label: 'At first', value: currencyChanges.at(0)?.old_currency ?? currency },
                ...currencyChanges.map(({ date, new_currency, importId }) => ({
                  label: `From ${formatDay(date)}`,
                  value: (
                    <>
                      {new_currency}{' '}
                      {mayEdit && importId && (
                        <Link href={`/data/imports/${importId}?withdraw=yes`} prefetch={false} className="link">
                          Preview its withdrawal
                        </Link>
                      )}
                    </>
                  ),
                })),
              ]}
            />
            {mayEdit && (
              <Form
                action={changeCurrencyAction}
                values={{ id, seen: stamps.currency_changes }}
                className="flex flex-wrap items-end gap-3"
              >
                <Input label="New currency" name="currency" required className="flex-1 basis-32" />
                <Input label="Quoted in it from" name="date" type="date" required className="flex-1 basis-32" />
                <Submit look="secondary">Change the currency</Submit>
              </Form>
            )}
          </Card>
        </div>
        {mayEdit && (
          <Card
            title="Details"
            hint="These hold for the past too. A change that would have altered a level or a selection opens a correction."
          >
            <SecurityForm security={security} seen={stamps.securities} />
          </Card>
        )}
      </div>
    </>
  );
}
