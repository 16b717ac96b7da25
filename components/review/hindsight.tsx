import type { ReactNode } from 'react';
import { noteHindsightAction } from '@/app/actions/reviews';
import { Differences } from '@/components/proposal/standing';
import { Card } from '@/components/ui/card';
import { TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import type { DecisionView } from '@/lib/workbench/views/reviews/view-decision';

/** What has changed under a review since it was approved, and what that would have done. */
export function HindsightCard({ view: { heading, hindsight } }: { view: DecisionView }): ReactNode {
  if (!hindsight) return null;
  const { key, matters, summary, differences, noted, mayNote } = hindsight;
  return (
    <Card title="Changed since the approval" className={matters && !noted ? 'border-warning' : undefined} flush>
      <div className="space-y-3 border-b p-4">
        <Notice tone={matters ? 'warning' : 'neutral'}>{summary}</Notice>
        {noted && (
          <p className="wrap-anywhere">
            Noted by {noted.authorName}: {noted.reason}
          </p>
        )}
        {matters && !noted && mayNote && (
          <Form
            action={noteHindsightAction}
            done="Your note is recorded."
            values={{ indexId: heading.indexId, scheduledDay: heading.scheduledDay, key }}
            className="max-w-2xl space-y-3"
          >
            <TextArea
              label="What is done about it"
              name="reason"
              required
              hint="To change the composition, propose a change on the index's page."
            />
            <Submit look="secondary">Take note</Submit>
          </Form>
        )}
      </div>
      <Differences differences={differences} />
    </Card>
  );
}
