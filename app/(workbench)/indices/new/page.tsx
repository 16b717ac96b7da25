import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { addIndexAction } from '@/app/actions/indices';
import { AddIndexFields } from '@/components/rulebook/add-index-fields';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Options, Select } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { formatDay } from '@/lib/wording/format';
import { editorPath } from '@/lib/wording/paths';
import { viewRulebookChoices } from '@/lib/workbench/views/indices/rulebook-choices';

export const metadata: Metadata = { title: 'Add an index' };

export default async function NewIndexPage(): Promise<ReactNode> {
  const { groups, shipped, lastDataDay, hasData } = await asPerson((actor) => viewRulebookChoices({ actor }));
  return (
    <>
      <PageHeader title="Add an index" back={{ href: '/indices', label: 'Indices' }}>
        Before its live date the rules run alone, and the levels are labelled as back-tested. From then on only approved
        decisions reach a level.
      </PageHeader>
      <Card title="As shipped" className="max-w-2xl">
        {!hasData && (
          <Notice tone="warning" title="There is no market data yet">
            <Link className="link" href="/data/upload">
              Upload
            </Link>{' '}
            securities and their closes first.
          </Notice>
        )}
        <Form action={addIndexAction}>
          <Select label="Rulebook" name="rulebook" required defaultValue="">
            <option value="">Choose one</option>
            {groups.map(({ name, rulebooks }) => (
              <optgroup key={name} label={name}>
                {rulebooks.map(({ id, name, start }) => (
                  <option key={id} value={id}>
                    {name}, from {formatDay(start.date)}
                  </option>
                ))}
              </optgroup>
            ))}
          </Select>
          <AddIndexFields lastDataDay={lastDataDay} />
        </Form>
      </Card>
      <Card
        title="Write your own"
        hint="In a form, with the YAML beside it. Nothing is added until you have seen its back-test."
        className="max-w-2xl"
      >
        <form action={editorPath()} className="flex flex-wrap items-end gap-3">
          <Select label="Start from" name="from" className="grow">
            <Options any="Nothing" options={shipped.map(({ id, name }) => [id, name])} />
          </Select>
          <Button type="submit">Open the editor</Button>
        </form>
      </Card>
    </>
  );
}
