import type { ReactNode } from 'react';
import { formatDay } from '@/lib/wording/format';
import { publicIndexPath, withQuery } from '@/lib/wording/paths';
import type { IndexFacts } from '@/lib/workbench/views/indices/index-facts';
import type { PublicIndex } from '@/lib/workbench/views/public/indices';
import { Card } from '../ui/card';
import { Tabs } from '../ui/tabs';

export function Rules({
  facts: { rules, rulebook },
  children,
  ...card
}: {
  facts: Pick<IndexFacts, 'rules' | 'rulebook'>;
  hint?: string;
  actions?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  const identifiers = (rulebook.guideline?.identifiers ?? []).map(({ variant, isin, wkn, ric }) =>
    [variant, isin && `ISIN ${isin}`, wkn && `WKN ${wkn}`, ric && `RIC ${ric}`].filter(Boolean).join(' · '),
  );
  const reference = {
    heading: 'For reference',
    text: `The official index, which this is not, has these identifiers: ${identifiers.join('; ')}.`,
  };
  return (
    <Card title="The rules in plain words" {...card}>
      {children}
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

/** The rules of any announced version: by default, the one in force. */
export function Methodology({ facts, wanted }: { facts: PublicIndex; wanted?: string }): ReactNode {
  const { editions, latest, id, variant } = facts;
  const shown =
    editions.find(({ version }) => String(version) === wanted) ??
    editions.find(({ effectiveFrom }) => effectiveFrom <= (latest?.day ?? '')) ??
    editions[0];
  const tabs = editions.map(({ version, effectiveFrom, sameAs }) => ({
    href: withQuery(publicIndexPath(id), { version: String(version), variant }),
    label: `Version ${version}, from ${formatDay(effectiveFrom)}${sameAs ? `, the same as ${sameAs}` : ''}`,
    current: version === shown.version,
  }));
  return (
    <Rules facts={{ ...facts, rules: shown.rules }}>
      <Tabs pills label="Version" tabs={tabs} />
    </Rules>
  );
}
