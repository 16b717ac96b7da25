import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { queryOf } from '@/app/_lib/entries';
import { problemsOf, valuesOf } from '@/app/_lib/fields';
import { asPerson, first, reviewRefOf, type ReviewPageProps } from '@/app/_lib/guarded';
import { scenarioChanges } from '@/app/_lib/scenario';
import { saveScenarioAction } from '@/app/actions/reviews';
import { Comparison, ScenarioForm } from '@/components/review/what-if';
import { Card } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import { Form } from '@/components/ui/form';
import { Answer, Live, SubmitAnswer } from '@/components/ui/live-form';
import { Moment } from '@/components/ui/moment';
import { Empty, Notice } from '@/components/ui/notice';
import { reviewPath } from '@/lib/wording/paths';
import { viewWhatIf } from '@/lib/workbench/views/reviews/what-if';

export const metadata: Metadata = { title: 'What-if' };

export default async function WhatIfPage({ params, searchParams }: ReviewPageProps): Promise<ReactNode> {
  const [ref, given] = await Promise.all([reviewRefOf(params), searchParams]);
  const query = queryOf(given);
  const parsed = scenarioChanges.safeParse(valuesOf(query));
  const scenarioId = first(given.scenario);
  const view = await asPerson((actor) =>
    viewWhatIf({ actor, ...ref, scenarioId, changes: parsed.data ?? { thresholds: {}, without: [] } }),
  );
  const { scenario, saved } = view;
  const path = reviewPath(ref.indexId, ref.scheduledDay, 'what-if');
  const name = saved.find(({ id }) => id === scenarioId)?.name;

  return (
    <Live>
      <div className="grid items-start gap-4 lg:grid-cols-[20rem_1fr]">
        <div className="space-y-4">
          <Card
            title="What if…"
            actions={
              (scenario ?? parsed.error) && (
                <a className="link" href={path}>
                  Reset
                </a>
              )
            }
          >
            <ScenarioForm view={view} typed={Object.fromEntries(query)} />
            {parsed.error && (
              <Notice tone="bad" role="alert">
                {problemsOf(parsed.error)}
              </Notice>
            )}
          </Card>
          <Card title="Saved scenarios" hint="Anyone who may see this review can open its link.">
            <ul className="space-y-2 empty:hidden">
              {saved.map(({ id, name, authorName, at }) => (
                <li key={id}>
                  <a className="link wrap-anywhere" href={`${path}?scenario=${id}`}>
                    {name}
                  </a>
                  <p className="text-xs text-muted">
                    {authorName}, <Moment at={at} />
                  </p>
                </li>
              ))}
            </ul>
            {scenario && !scenarioId ? (
              <Form action={saveScenarioAction} values={{ ...ref, changes: String(query) }}>
                <Input label="Name this scenario" name="name" required />
                <SubmitAnswer look="secondary">Save</SubmitAnswer>
              </Form>
            ) : (
              saved.length === 0 && <p className="text-muted">None yet.</p>
            )}
          </Card>
        </div>
        <Answer>
          <Notice tone={scenario ? 'warning' : 'neutral'} title={name}>
            A scenario is for comparison only. It can never be submitted or approved.
          </Notice>
          {scenario ? (
            <Comparison view={view} scenario={scenario} />
          ) : (
            <Card>
              <Empty title="Nothing is changed yet">
                Change the cap or a threshold, or leave a name out, and it shows here as you type.
              </Empty>
            </Card>
          )}
        </Answer>
      </div>
    </Live>
  );
}
