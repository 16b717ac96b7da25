import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { dayIn, first, type Query } from '@/app/_lib/guarded';
import { PublicationTable } from '@/components/announcement/publication-table';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Input, Options, Select } from '@/components/ui/field';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { ENGLISH } from '@/lib/wording/announcements/english';
import { listPublications } from '@/lib/workbench/views/public/publications';
import { readableIndices, STRANGER } from '@/lib/workbench/views/public/reader';

export const metadata: Metadata = { title: 'Announcements' };

const SHOWN = 500;

export default async function PublicAnnouncementsPage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const query = await searchParams;
  const [search, indexId, kind] = [query.q, query.index, query.kind].map((value) => first(value) || undefined);
  const [from, to] = [query.from, query.to].map(dayIn);
  const publications = await listPublications({ search, indexId, kind, from, to, limit: SHOWN });
  const indices = await readableIndices(STRANGER);
  return (
    <>
      <PageHeader title="Announcements" />
      <Card>
        <form role="search" className="grid grid-cols-2 items-end gap-3 lg:grid-cols-[2fr_2fr_1.5fr_1.3fr_1.3fr_auto]">
          <Input label="Words or company" name="q" type="search" defaultValue={search} className="max-lg:col-span-2" />
          <Select label="Index" name="index" defaultValue={indexId}>
            <Options any="All" options={indices.map(({ id, rulebook }) => [id, rulebook.name])} />
          </Select>
          <Select label="Kind" name="kind" defaultValue={kind}>
            <Options any="All" options={Object.entries(ENGLISH.kinds)} />
          </Select>
          <Input label="Effective from" name="from" type="date" defaultValue={from} />
          <Input label="Effective to" name="to" type="date" defaultValue={to} />
          <Button type="submit" look="primary" className="max-lg:col-span-2">
            Search
          </Button>
        </form>
      </Card>
      {publications.length === SHOWN && (
        <Notice>These are the latest {SHOWN}. Narrow the search for earlier ones.</Notice>
      )}
      <PublicationTable publications={publications} empty="No announcement matches" />
    </>
  );
}
