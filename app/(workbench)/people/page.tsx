import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { asPerson, first, type Query } from '@/app/_lib/guarded';
import {
  inviteAction,
  resetLinkAction,
  revokeInvitationAction,
  setActiveAction,
  setRolesAction,
} from '@/app/actions/people';
import { SeatFields } from '@/components/people/seat-fields';
import type { Column } from '@/components/table/columns';
import { DataTable } from '@/components/table/data-table';
import { Card } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { PageHeader } from '@/components/ui/page-header';
import { formatDay } from '@/lib/wording/format';
import { ROLE_NAMES } from '@/lib/wording/labels';
import { listPeople } from '@/lib/workbench/people/people';

export const metadata: Metadata = { title: 'People' };

const COLUMNS: Column[] = [
  { key: 'name', header: 'Name' },
  { key: 'email', header: 'E-mail address' },
  { key: 'roles', header: 'Roles' },
  { key: 'seats', header: 'Seats' },
];

export default async function PeoplePage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const { people, committees, invited } = await asPerson((actor) => listPeople({ actor }));
  const wanted = first((await searchParams).person);
  const person = people.find(({ email }) => email === wanted);
  const rows = people.map(({ id, name, email, active, roles, committees }) => ({
    id,
    cells: {
      name: {
        value: name,
        href: `/people?person=${encodeURIComponent(email)}`,
        marks: active ? [] : [{ label: 'Deactivated', tone: 'neutral' as const }],
      },
      email,
      roles: roles.map((role) => ROLE_NAMES[role]).join(', '),
      seats: committees.map((committee) => committee.name).join(', ') || undefined,
    },
  }));
  return (
    <>
      <PageHeader title="People">
        Choose a name to change that person's access. It holds from their next request, and their past votes stay.
      </PageHeader>
      <Card flush>
        <DataTable name="people" label="people" columns={COLUMNS} rows={rows} />
      </Card>
      <div className="grid items-start gap-4 lg:grid-cols-2">
        {person && (
          <Card key={person.id} title={person.name} hint={person.email} className="border-accent">
            <Form action={setRolesAction} values={{ userId: person.id, seen: person.stamp }}>
              <SeatFields key={JSON.stringify(person)} committees={committees} person={person} />
              <Submit>Save</Submit>
            </Form>
            <div className="flex flex-wrap gap-2 border-t pt-3">
              <Form action={setActiveAction} values={{ userId: person.id, active: String(!person.active) }}>
                <Submit look={person.active ? 'danger' : 'secondary'}>
                  {person.active ? 'Deactivate' : 'Reactivate'}
                </Submit>
              </Form>
              {person.active && (
                <Form action={resetLinkAction} values={{ email: person.email }} className="min-w-0 space-y-3">
                  <Submit look="secondary">Link for a new password</Submit>
                </Form>
              )}
            </div>
          </Card>
        )}
        <Card title="Invite someone">
          <Form action={inviteAction}>
            <Input label="E-mail address" name="email" type="email" required />
            <SeatFields committees={committees} />
            <Submit>Create the link</Submit>
          </Form>
        </Card>

        {invited.length > 0 && (
          <Card title="Invited">
            {invited.map(({ email, expiresAt }) => (
              <Form
                key={email}
                action={revokeInvitationAction}
                done="The invitation no longer works."
                values={{ email }}
                className="flex flex-wrap items-center justify-between gap-3"
              >
                <p className="wrap-anywhere">
                  {email} <span className="text-xs text-muted">until {formatDay(expiresAt.slice(0, 10))}</span>
                </p>
                <Submit look="danger" aria-label={`Take back the invitation of ${email}`}>
                  Take back
                </Submit>
              </Form>
            ))}
          </Card>
        )}
      </div>
    </>
  );
}
