import type { ReactNode } from 'react';
import { cancelScheduleAction, publishAction, scheduleAction } from '@/app/actions/announcements';
import { Confirm } from '@/components/ui/confirm';
import { Moment } from '@/components/ui/moment';
import type { AnnouncementView } from '@/lib/workbench/views/proposals/view-announcements';
import { Card, Disclosure } from '../ui/card';
import { Input, Options, Select } from '../ui/field';
import { Form, Submit } from '../ui/form';
import { Notice } from '../ui/notice';

export function PublishCard({
  view: { slug, scheduled, zone, consequence, stamps, proposal },
}: {
  view: AnnouncementView;
}): ReactNode {
  const zones = [...new Set(['UTC', zone, ...Intl.supportedValuesOf('timeZone')])].sort();
  return (
    <Card id="next" className="print:hidden" title="Publish" hint="What is published is permanent.">
      {scheduled && (
        <Form action={cancelScheduleAction} done="The schedule is cancelled." values={{ slug }}>
          <Notice tone="info">
            It will be published on <Moment at={scheduled.at} />. {scheduled.authorName} has set it for {scheduled.when}
            .
          </Notice>
          <Submit look="secondary" className="w-full">
            Cancel the schedule
          </Submit>
        </Form>
      )}
      <Form action={publishAction} done="It is published." values={{ slug, endsEmbargo: scheduled && 'yes' }}>
        <Confirm
          className="w-full"
          look={scheduled ? 'secondary' : 'primary'}
          question={scheduled ? 'End the embargo?' : `Publish “${proposal.title}” now?`}
          consequence={
            scheduled
              ? `${scheduled.authorName} has held this back until ${scheduled.when}. ${consequence}`
              : consequence
          }
          verb={scheduled ? 'End the embargo and publish' : 'Publish it'}
        >
          Publish now
        </Confirm>
      </Form>
      <Disclosure summary={scheduled ? 'Move it to another time' : 'Publish at a set time'}>
        <Form action={scheduleAction} done="It is scheduled." values={{ slug, seen: stamps.schedule }}>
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
