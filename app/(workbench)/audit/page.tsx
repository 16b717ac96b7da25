import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson, dayIn, first, numberIn, type Query } from '@/app/_lib/guarded';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Button, LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Input, Options, Select } from '@/components/ui/field';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { Tabs } from '@/components/ui/tabs';
import { AUDIT_TOPICS, REGISTERS } from '@/lib/workbench/base/audit-actions';
import { readAuditTrail, viewAuditChoices } from '@/lib/workbench/views/evidence/audit-trail';
import { readRegister } from '@/lib/workbench/views/evidence/registers';

export const metadata: Metadata = { title: 'Audit' };

const SHEETS = {
  trail: {
    label: 'Audit trail',
    about: 'Every change, with who made it and why. Each entry carries the hash of the one before.',
  },
  discretion: {
    label: 'Discretion',
    about: 'Every judgement beyond the rules: exceptions, verdicts, accepted flags and decisions between reviews.',
  },
  disregarded: {
    label: 'Inputs disregarded',
    about:
      'Every input that was set aside: overridden prices, changed actions, withdrawn imports and documents, and corrections not made.',
  },
};

const COLUMNS: Column[] = [
  { key: 'summary', header: 'What', kind: 'prose' },
  { key: 'actorName', header: 'Who' },
  { key: 'at', header: 'When', kind: 'moment' },
  { key: 'reason', header: 'Why', kind: 'prose' },
];

export default async function AuditPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const query = await searchParams;
  const given = (name: string): string | undefined => first(query[name]) || undefined;
  const register = REGISTERS.find((each) => each === given('register'));
  const filter = {
    person: given('person'),
    indexId: given('index'),
    kind: given('kind'),
    from: dayIn(query.from),
    to: dayIn(query.to),
    before: numberIn(given('before')) || undefined,
  };
  const { people, indices } = await asPerson((actor) => viewAuditChoices({ actor }));
  const trail = register ? undefined : await asPerson((actor) => readAuditTrail({ actor, ...filter }));
  const lines =
    trail?.entries ??
    (await asPerson((actor) => readRegister({ actor, register: register ?? 'discretion', ...filter })));
  const kept = Object.fromEntries(['person', 'index', 'kind', 'from', 'to'].map((name) => [name, given(name) ?? '']));
  const address = (more: Record<string, string>): string =>
    `/audit?${new URLSearchParams(Object.entries({ ...kept, ...more }).filter(([, value]) => value))}`;
  const unread = ['from', 'to'].map(given).find((typed) => typed && !dayIn(typed));

  return (
    <>
      <PageHeader title="Audit">{SHEETS[register ?? 'trail'].about}</PageHeader>
      <Tabs
        label="Record"
        tabs={Object.entries(SHEETS).map(([name, { label }]) => ({
          label,
          href: address({ register: name === 'trail' ? '' : name }),
          current: name === (register ?? 'trail'),
        }))}
      />
      <Card>
        <form key={address({})} className="grid grid-cols-2 items-end gap-3 lg:flex lg:[&>div]:flex-1">
          {register && <input type="hidden" name="register" value={register} />}
          <Select
            label="Person"
            name="person"
            defaultValue={people.find(({ name }) => name === filter.person)?.id ?? filter.person}
          >
            <Options any="Anyone" options={people.map(({ id, name }) => [id, name])} />
          </Select>
          <Select label="Index" name="index" defaultValue={filter.indexId}>
            <Options any="All" options={indices.map(({ id, name }) => [id, name])} />
          </Select>
          <Input label="From" name="from" type="date" defaultValue={given('from')} />
          <Input label="To" name="to" type="date" defaultValue={given('to')} />
          {trail && (
            <Select label="Kind" name="kind" defaultValue={filter.kind}>
              <Options any="All" options={Object.entries(AUDIT_TOPICS)} />
            </Select>
          )}
          <Button type="submit">Filter</Button>
        </form>
        {unread && <Notice tone="warning">“{unread}” is left out of the filter. Write a date as 2019-09-20.</Notice>}
      </Card>
      {trail?.brokenAt && (
        <Notice tone="bad" title="The chain is broken">
          Entry {trail.brokenAt} is not as it was written. Run “quorum verify”.
        </Notice>
      )}
      <Card flush>
        <DataTable
          name="audit"
          label="entries"
          pageSize={50}
          empty="Nothing is on record for this"
          columns={[
            ...COLUMNS,
            trail ? { key: 'number', header: 'Entry', kind: 'number' } : { key: 'approvedBy', header: 'Approved by' },
          ]}
          rows={lines.map(({ id, path, ...cells }) => ({
            id,
            cells: { ...cells, summary: { value: cells.summary, href: path } },
          }))}
        />
      </Card>
      {trail && (
        <div className="flex flex-wrap items-center justify-between gap-3">
          <p className="text-xs wrap-anywhere text-muted">
            The head of the chain is entry {trail.head.number}: <code>{trail.head.hash}</code>
          </p>
          {trail.hasOlder && (
            <LinkButton href={address({ before: String(trail.entries.at(-1)?.number) })}>Older entries</LinkButton>
          )}
        </div>
      )}
    </>
  );
}
