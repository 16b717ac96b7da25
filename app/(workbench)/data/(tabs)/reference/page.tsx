import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { asPerson, first, type Query } from '@/app/_lib/guarded';
import { setCountryGroupAction, setHolidayAction, setTaxRateAction } from '@/app/actions/data';
import type { Column, Row } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { Input, Options, Select } from '@/components/ui/field';
import { Form, Submit, type FormAction } from '@/components/ui/form';
import { isDay } from '@/lib/engine/day';
import { countryName } from '@/lib/wording/format';
import { may } from '@/lib/workbench/base/access';
import { viewReference } from '@/lib/workbench/views/data/view-market';

export const metadata: Metadata = { title: 'Taxes and calendars' };

const TAXES: Column[] = [
  { key: 'country', header: 'Country' },
  { key: 'date', header: 'From', kind: 'day' },
  { key: 'percent', header: 'Percent withheld', kind: 'number' },
];
const HOLIDAYS: Column[] = [
  { key: 'exchange', header: 'Exchange' },
  { key: 'date', header: 'Day', kind: 'day' },
  { key: 'kind', header: 'Trading' },
];
const GROUPS: Column[] = [
  { key: 'group', header: 'Group' },
  { key: 'countries', header: 'Countries', kind: 'prose' },
];
const KINDS = { closed: 'Closed', early: 'Closes early', open: 'Open as usual' };

const rowsOf = (all: readonly Row['cells'][]): Row[] => all.map((cells, i) => ({ id: String(i), cells }));

export default async function ReferencePage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const wanted = first((await searchParams).year);
  const { taxes, holidays, year, groups, stamps } = await asPerson((actor) =>
    viewReference({ actor, year: isDay(`${wanted}-01-01`) ? Number(wanted) : undefined }),
  );
  const mayEdit = may(await requirePerson(), 'import data');
  const form = (action: FormAction, seen: string, verb: string, fields: ReactNode): ReactNode =>
    mayEdit && (
      <Form
        action={action}
        values={{ seen }}
        className="flex flex-wrap items-end gap-3 border-t p-4 *:[div]:flex-1 *:[div]:basis-32"
      >
        {fields}
        <Submit look="secondary">{verb}</Submit>
      </Form>
    );
  const years = [year - 1, year + 1].map((each) => (
    <Link key={each} className="link py-1" href={`?year=${each}`} scroll={false}>
      {each}
    </Link>
  ));

  return (
    <div className="grid items-start gap-4 xl:grid-cols-2">
      <Card title="Tax rates" hint="Withheld from dividends, for net total return." flush>
        <DataTable
          name="taxes"
          label="tax rates"
          columns={TAXES}
          rows={rowsOf(
            taxes.map((row) => ({ ...row, country: { value: countryName(row.country), note: row.country } })),
          )}
        />
        {form(
          setTaxRateAction,
          stamps.withholding,
          'Set the rate',
          <>
            <Input label="Country" name="country" required placeholder="DE" />
            <Input label="From" name="date" type="date" required />
            <Input label="Percent" name="percent" inputMode="decimal" required />
          </>,
        )}
      </Card>
      <Card title={`Holidays in ${year}`} hint="Of the exchanges in use." actions={years} flush>
        <DataTable
          name="holidays"
          label="holidays"
          columns={HOLIDAYS}
          rows={rowsOf(holidays.map((row) => ({ ...row, kind: KINDS[row.kind] })))}
        />
        {form(
          setHolidayAction,
          stamps.holidays,
          'Set the day',
          <>
            <Input label="Exchange" name="exchange" required placeholder="XETR" />
            <Input label="Day" name="date" type="date" required />
            <Select label="Trading" name="kind">
              <Options options={Object.entries(KINDS)} />
            </Select>
          </>,
        )}
      </Card>
      <Card title="Country groups" hint="Saving a group replaces all its countries." className="xl:col-span-2" flush>
        <DataTable
          name="groups"
          label="country groups"
          columns={GROUPS}
          rows={rowsOf(groups.map(({ group, countries }) => ({ group, countries: countries.join(' ') })))}
        />
        {form(
          setCountryGroupAction,
          stamps.country_groups,
          'Save the group',
          <>
            <Input label="Group" name="group" required />
            <Input label="Countries" name="countries" required placeholder="AT CH DE" />
          </>,
        )}
      </Card>
    </div>
  );
}
