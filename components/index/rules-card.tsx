import type { ReactNode } from 'react';
import type { IndexFacts } from '@/lib/workbench/indices/index-facts';
import { Card } from '../ui/card';

export function Rules({ facts: { rules, rulebook } }: { facts: IndexFacts }): ReactNode {
  const identifiers = (rulebook.guideline?.identifiers ?? []).map(({ variant, isin, wkn, ric }) =>
    [variant, isin && `ISIN ${isin}`, wkn && `WKN ${wkn}`, ric && `RIC ${ric}`].filter(Boolean).join(' · '),
  );
  const reference = {
    heading: 'For reference',
    text: `The official index, which this is not, has these identifiers: ${identifiers.join('; ')}.`,
  };
  return (
    <Card title="The rules in plain words">
      <dl className="space-y-3">
        {[...rules, ...(identifiers.length > 0 ? [reference] : [])].map(({ heading, text }) => (
          <div key={heading} className="gap-4 sm:grid sm:grid-cols-[8.5rem_1fr]">
            <dt className="font-medium text-muted">{heading}</dt>
            <dd className="max-w-3xl">{text}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}
