import type { ReactNode } from 'react';
import { ROLE_NAMES } from '@/lib/wording/labels';
import type { People } from '@/lib/workbench/people/people';
import { Checkboxes } from '../ui/field';

export function SeatFields({
  committees,
  person,
}: {
  committees: People['committees'];
  person?: People['people'][number];
}): ReactNode {
  return (
    <>
      <Checkboxes
        legend="Roles"
        name="roles"
        options={Object.entries(ROLE_NAMES).map(([value, label]) => ({ value, label }))}
        chosen={person?.roles}
      />
      <Checkboxes
        legend="Seats, for a committee member"
        name="committeeIds"
        options={committees.map(({ id, name }) => ({ value: id, label: name }))}
        chosen={person?.committees.map(({ id }) => id)}
      />
    </>
  );
}
