import Link from 'next/link';
import type { ReactNode } from 'react';
import { Badge } from '@/components/ui/badge';
import { LinkButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { templatePath } from '@/lib/wording/paths';
import type { FirstStep } from '@/lib/workbench/views/data/coverage';

export function FirstSteps({ steps }: { steps: readonly FirstStep[] }): ReactNode {
  const next = steps.find(({ done }) => !done);
  return (
    next && (
      <Card title="From no data to a first back-test" flush>
        <ol className="divide-y">
          {steps.map((step) => (
            <li key={step.title} className="flex flex-wrap items-center gap-x-4 gap-y-2 px-4 py-3">
              <div className="min-w-56 flex-1">
                {step.path ? (
                  <Link href={step.path} prefetch={false} className="font-medium hover:underline">
                    {step.title}
                  </Link>
                ) : (
                  <p className="font-medium">{step.title}</p>
                )}
                <p className="text-muted">
                  {step.text}{' '}
                  {step.table && (
                    <a className="link" href={templatePath(step.table)} download>
                      Template
                    </a>
                  )}
                </p>
              </div>
              {step.done && <Badge label="Done" tone="good" />}
              {step === next && !step.path && <Badge label={`Next, for ${step.by}`} tone="info" />}
              {step === next && step.path && (
                <LinkButton look="primary" href={step.path} prefetch={false}>
                  Do this next
                </LinkButton>
              )}
            </li>
          ))}
        </ol>
      </Card>
    )
  );
}
