import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { addIndexAction } from '@/app/actions/indices';
import { AddIndexFields } from '@/components/rulebook/add-index-fields';
import { DraftsCard } from '@/components/rulebook/drafts-card';
import { Button } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Options, Select } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { GALLERY } from '@/lib/files/rulebooks/gallery';
import { formatDay } from '@/lib/wording/format';
import { editorPath, withQuery } from '@/lib/wording/paths';
import { listDrafts } from '@/lib/workbench/decisions/rulebook/saved-drafts';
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
      {!hasData && (
        <Notice tone="warning" title="There is no market data yet">
          <Link className="link" href="/data/upload">
            Upload
          </Link>{' '}
          securities and their closes first.
        </Notice>
      )}
      <DraftsCard drafts={await asPerson((actor) => listDrafts({ actor }))} />
      <Card
        title="Design your own"
        hint="Start from the nearest of these. Each is set to your data, and every rule can be changed."
      >
        <ul className="grid gap-3 sm:grid-cols-2 lg:grid-cols-3">
          {Object.entries(GALLERY).map(([design, { name, summary }]) => (
            <li key={design} className="relative rounded-md border p-3 hover:border-accent hover:bg-accent-soft">
              <Link
                className="font-semibold text-accent after:absolute after:inset-0"
                href={withQuery(editorPath(), { design })}
                prefetch={false}
              >
                {name}
              </Link>
              <p className="text-muted">{summary}</p>
            </li>
          ))}
        </ul>
      </Card>
      <div className="grid items-start gap-4 lg:grid-cols-2">
        <Card title="As shipped">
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
        <Card title="Vary a shipped rulebook" hint="It opens in the designer, under a name of your own.">
          <form action={editorPath()} className="flex flex-wrap items-end gap-3">
            <Select label="Start from" name="from" className="grow">
              <Options options={shipped.map(({ id, name }) => [id, name])} />
            </Select>
            <Button type="submit">Open the designer</Button>
          </form>
        </Card>
      </div>
    </>
  );
}
