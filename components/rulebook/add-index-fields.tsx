import type { ReactNode } from 'react';
import { Checkbox, Input } from '@/components/ui/field';
import { Submit } from '@/components/ui/form';
import type { Day } from '@/lib/engine/day';
import { formatDay } from '@/lib/wording/format';
import type { Followed } from '@/lib/workbench/views/proposals/view-proposal';

export function AddIndexFields({ lastDataDay, typed }: { lastDataDay?: Day; typed?: Followed['values'] }): ReactNode {
  return (
    <>
      <div className="grid gap-3 sm:grid-cols-2">
        <Input
          label="Live date"
          name="liveDate"
          type="date"
          defaultValue={typed?.liveDate}
          required
          hint={lastDataDay && `The data ends on ${formatDay(lastDataDay)}.`}
        />
        <Input
          label="Start date"
          name="startDate"
          type="date"
          hint="Only where the data does not reach back to the rulebook's own."
        />
      </div>
      <Checkbox label="Keep it private" name="keepPrivate" value="yes" defaultChecked={!!typed?.keepPrivate} />
      <Submit>Add and back-test</Submit>
      <p className="text-xs text-muted">
        A second person approves its going live. Until then it can be changed or withdrawn.
      </p>
    </>
  );
}
