import { StepForward } from 'lucide-react';
import type { ReactNode } from 'react';
import { playDayAction } from '@/app/actions/demo';
import { Form, Submit } from '@/components/ui/form';
import { formatDay } from '@/lib/wording/format';

export function DemoClock({ today }: { today: string }): ReactNode {
  return (
    <Form
      action={playDayAction}
      values={{ from: today }}
      className="flex flex-wrap items-center justify-center gap-x-3 gap-y-1"
    >
      <p>Its day is {formatDay(today)}.</p>
      <Submit look="secondary" className="min-h-7! px-2! text-xs">
        <StepForward aria-hidden /> Play the next day
      </Submit>
    </Form>
  );
}
