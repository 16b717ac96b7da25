import type { ReactNode } from 'react';
import { cancelScheduleAction, publishAction, scheduleAction } from '@/app/actions/announcements';
import type { AnnouncementView } from '@/lib/workbench/views/proposals/view-announcements';
import { Card, Disclosure } from '../ui/card';
import { Input, Options, Select } from '../ui/field';
import { Form, Submit } from '../ui/form';
import { Notice } from '../ui/notice';

export function PublishCard({ view: { slug, scheduled, zone } }: { view: AnnouncementView }): ReactNode {
  const zones = [...new Set(['UTC', zone, ...Intl.supportedValuesOf('timeZone')])].sort();
  return (
    <Card title="Publish" hint="What is published is permanent.">
      {scheduled && (
        <Form action={cancelScheduleAction} values={{ slug }}>
          <Notice tone="info">
            It will be published on {scheduled.when}, as set by {scheduled.authorName}.
          </Notice>
          <Submit look="secondary" className="w-full">
            Cancel the schedule
          </Submit>
        </Form>
      )}
      <Form action={publishAction} values={{ slug }}>
        <Submit className="w-full">Publish now</Submit>
      </Form>
      <Disclosure summary={scheduled ? 'Move it to another time' : 'Publish at a set time'}>
        <Form action={scheduleAction} values={{ slug }}>
          <Input label="Date and time" name="local" type="datetime-local" step="any" required />
          <Select label="Time zone" name="zone" defaultValue={zone}>
            <Options options={zones.map((each) => [each, each.replaceAll('_', ' ')])} />
          </Select>
          <Submit look="secondary" className="w-full">
            Schedule
          </Submit>
        </Form>
      </Disclosure>
    </Card>
  );
}
