import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson } from '@/app/_lib/guarded';
import { addCommitteeAction, removeCommitteeAction, setMembersAction } from '@/app/actions/people';
import { Card } from '@/components/ui/card';
import { Confirm } from '@/components/ui/confirm';
import { Checkboxes, Input } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { listed, plural } from '@/lib/wording/format';
import { listCommittees } from '@/lib/workbench/people/committees';

export const metadata: Metadata = { title: 'Committees' };

const NAMES_SHOWN = 4;

export default async function CommitteesPage(): Promise<ReactNode> {
  const { committees, members } = await asPerson((actor) => listCommittees({ actor }));
  return (
    <>
      <PageHeader title="Committees">
        A rulebook names its committee, quorum and rule. An open vote keeps the members that it was submitted to, and
        needs as many approvals as it did then.
      </PageHeader>
      <div className="grid items-start gap-4 lg:grid-cols-2">
        {committees.map(({ id, name, memberIds, indices, quorum, stamp }) => (
          <Card
            key={id}
            title={name}
            hint={
              indices.length > NAMES_SHOWN
                ? plural(indices.length, 'index', 'indices')
                : listed(indices) || 'No index yet'
            }
            actions={
              indices.length === 0 && (
                <Form action={removeCommitteeAction} done="The committee is removed." values={{ committeeId: id }}>
                  <Confirm
                    look="danger"
                    question={`Remove “${name}”?`}
                    consequence="No index has it. Its members keep their accounts and their other seats."
                    verb="Remove it"
                  >
                    Remove
                  </Confirm>
                </Form>
              )
            }
          >
            {memberIds.length < quorum && (
              <Notice tone="warning">It needs {plural(quorum, 'member')} to approve anything.</Notice>
            )}
            {members.length === 0 ? (
              <p className="text-muted">Invite someone as a committee member first.</p>
            ) : (
              <Form action={setMembersAction} values={{ committeeId: id, seen: stamp }}>
                <Checkboxes
                  key={memberIds.join()}
                  legend="Members"
                  name="memberIds"
                  options={members.map((member) => ({ value: member.id, label: member.name }))}
                  chosen={memberIds}
                />
                <Submit look="secondary">Save</Submit>
              </Form>
            )}
          </Card>
        ))}
        <Card title="A new committee">
          <Form action={addCommitteeAction}>
            <Input label="Name" name="name" required hint="As the rulebook will have it." />
            <Submit>Add the committee</Submit>
          </Form>
        </Card>
      </div>
    </>
  );
}
