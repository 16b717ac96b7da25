'use client';

import type { ReactNode } from 'react';
import { acknowledgeAction } from '@/app/actions/data';
import { statusCell, type Column, type Row } from '@/components/table/columns';
import { Table } from '@/components/table/table';
import { Drawer } from '@/components/ui/drawer';
import { TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { closeDrawer, useUrlState } from '@/components/ui/use-url-state';
import { formatDay } from '@/lib/wording/format';
import { CHECK_NAMES } from '@/lib/wording/labels';
import { securityPath } from '@/lib/wording/paths';
import type { ListedFinding } from '@/lib/workbench/views/data/view-checks';

const COLUMNS: Column[] = [
  { key: 'check', header: 'Check' },
  { key: 'subject', header: 'Of' },
  { key: 'day', header: 'Date', kind: 'day' },
  { key: 'message', header: 'What was found', kind: 'prose' },
  { key: 'status', header: 'Status', kind: 'status' },
];

const FILTERS = [
  { tag: 'open', label: 'Open' },
  ...Object.entries(CHECK_NAMES).map(([tag, label]) => ({ tag, label })),
];

export function FindingsTable({
  findings,
  mayAcknowledge,
}: {
  findings: readonly ListedFinding[];
  mayAcknowledge: boolean;
}): ReactNode {
  const key = useUrlState('finding');
  const chosen = findings.find((finding) => finding.key === key);
  const rows = findings.map(({ key: id, check, subject, name, day, message, acknowledged }): Row => ({
    id,
    tags: [check, acknowledged ? 'acknowledged' : 'open'],
    cells: {
      check: { value: CHECK_NAMES[check], opens: 'finding' },
      subject: { value: subject, href: name && securityPath(subject) },
      day,
      message,
      status: statusCell(acknowledged ? { label: 'Acknowledged', tone: 'good' } : { label: 'Open', tone: 'warning' }),
    },
  }));
  return (
    <>
      <Table
        name="checks"
        label="findings"
        columns={COLUMNS}
        rows={rows}
        filters={FILTERS}
        bulk={
          mayAcknowledge
            ? {
                tag: 'open',
                action: acknowledgeAction,
                verb: 'Acknowledge',
                noun: 'finding',
                reason: 'Why they can stay',
                done: 'They are acknowledged.',
              }
            : undefined
        }
        empty="The checks find nothing"
      />
      {chosen && (
        <Drawer
          title={`${CHECK_NAMES[chosen.check]}: ${chosen.name ?? chosen.subject}, ${formatDay(chosen.day)}`}
          onClose={() => closeDrawer('finding')}
        >
          <p>{chosen.message}</p>
          {chosen.acknowledged ? (
            <Notice tone="good" title={`Acknowledged by ${chosen.acknowledged.authorName}`}>
              {chosen.acknowledged.reason}
            </Notice>
          ) : (
            mayAcknowledge && (
              <Form
                action={acknowledgeAction}
                done="It is acknowledged."
                values={{ ticked: JSON.stringify([chosen.key]) }}
              >
                <TextArea
                  label="Why it can stay"
                  name="reason"
                  required
                  hint="If the data is wrong, import the right rows instead, or amend the action."
                />
                <Submit>Acknowledge</Submit>
              </Form>
            )
          )}
        </Drawer>
      )}
    </>
  );
}
