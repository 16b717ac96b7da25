import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { addIndexAction } from '@/app/actions/indices';
import { Card, Disclosure } from '@/components/ui/card';
import { Checkbox, Input, Select, TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { formatDay } from '@/lib/wording/format';
import { viewRulebookChoices } from '@/lib/workbench/indices/add-index';

export const metadata: Metadata = { title: 'Add an index' };

export default async function NewIndexPage(): Promise<ReactNode> {
  const { groups, lastDataDay, hasData } = await asPerson((actor) => viewRulebookChoices({ actor }));
  return (
    <>
      <PageHeader title="Add an index" back={{ href: '/indices', label: 'Indices' }}>
        Before its live date the rules run alone, and the levels are labelled as back-tested. From then on only approved
        decisions reach a level.
      </PageHeader>
      <Card className="max-w-2xl">
        {!hasData && (
          <Notice tone="warning" title="There is no market data yet">
            <Link className="link" href="/data/upload">
              Upload
            </Link>{' '}
            securities and their closes first.
          </Notice>
        )}
        <Form action={addIndexAction}>
          <Select label="Rulebook" name="rulebook" defaultValue="">
            <option value="">Choose one, or paste your own below</option>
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
          <Disclosure summary="Paste your own rulebook">
            <TextArea
              label="Your own, as YAML"
              name="yaml"
              rows={12}
              spellCheck={false}
              className="[&_textarea]:font-mono"
              hint="It can extend any rulebook in the list, by its id."
            />
          </Disclosure>
          <div className="grid gap-3 sm:grid-cols-2">
            <Input
              label="Live date"
              name="liveDate"
              type="date"
              required
              hint={lastDataDay && `The prices end on ${formatDay(lastDataDay)}.`}
            />
            <Input
              label="Start date"
              name="startDate"
              type="date"
              hint="Only where the data does not reach back to the rulebook's own."
            />
          </div>
          <Checkbox label="Keep it private" name="keepPrivate" value="yes" />
          <Submit>Add and back-test</Submit>
        </Form>
      </Card>
    </>
  );
}
