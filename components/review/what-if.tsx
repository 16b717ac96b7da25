import type { ReactNode } from 'react';
import { LiveForm } from '@/components/ui/live-form';
import { dec } from '@/lib/engine/decimal';
import { isMeasured, screenedBy, type Bounds, type MeasuredScreen } from '@/lib/engine/rulebook/measures-used';
import { describeException } from '@/lib/wording/decision';
import { exact, formatNumber, plural } from '@/lib/wording/format';
import { limitName } from '@/lib/wording/limits';
import { isMoney, unitOf } from '@/lib/wording/measures';
import { securityPath } from '@/lib/wording/paths';
import { screenName } from '@/lib/wording/screens';
import type { Outcome, WhatIfView } from '@/lib/workbench/views/reviews/what-if';
import type { Column, Row } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';
import { Input } from '../ui/field';
import { Facts } from '../ui/figures';
import { Notice } from '../ui/notice';
import { LeftOut } from './left-out';
import { summaryStats } from './weight-summary';

const percentText = (share: string | undefined): string | undefined => share && exact(share).times(100).toFixed();

function boundField(screen: MeasuredScreen, currency: string): { label: string; hint: string } {
  const [measure, { min, above, max }] = [screenedBy(screen), screen as Bounds];
  const [own = '0', inPercent] = [min ?? above ?? max, unitOf(measure) === 'percent'];
  return {
    label: `${screenName(screen)}, at ${(min ?? above) === undefined ? 'most' : 'least'}${inPercent ? ', in percent' : isMoney(measure) ? ` (${currency})` : ''}`,
    hint: `The rules say ${formatNumber((inPercent && percentText(own)) || own)}.`,
  };
}

/** Its values go into the address, so any scenario can be sent as a link. */
export function ScenarioForm({
  view: { rulebook, changes, companies },
  typed,
}: {
  view: WhatIfView;
  typed: Record<string, string | undefined>;
}): ReactNode {
  const { floor, limits = [] } = rulebook.weighting;
  const others = [
    ...limits.map((rule, i) => ({
      entry: String(i),
      label: `${limitName(rule)}${rule.type === 'cap' && rule.byRank ? ' (the rest)' : ''}`,
      own: rule.type === 'cap' ? (rule.byRank?.at(-1) ?? rule.limit) : rule.limit,
    })),
    ...(floor ? [{ entry: 'floor', label: 'Floor', own: floor }] : []),
  ];
  const ruledCap = percentText(rulebook.weighting.caps[0]?.limit);
  return (
    <LiveForm>
      {(ruledCap !== undefined || limits.length === 0) && (
        <Input
          label="Cap, in percent"
          name="cap"
          inputMode="decimal"
          autoComplete="off"
          defaultValue={typed.cap ?? percentText(changes.cap)}
          hint={ruledCap ? `The rules say ${ruledCap}.` : 'The rules have none.'}
        />
      )}
      {others.map(({ entry, label, own }) => (
        <Input
          key={entry}
          label={`${label}, in percent`}
          name={`limit-${entry}`}
          inputMode="decimal"
          autoComplete="off"
          defaultValue={typed[`limit-${entry}`] ?? percentText(changes.limits?.[entry])}
          hint={own ? `The rules say ${percentText(own)}.` : 'The rules have none.'}
        />
      ))}
      {rulebook.selection.screens.map(
        (screen, i) =>
          isMeasured(screen) && (
            <Input
              key={i}
              {...boundField(screen, rulebook.currency)}
              name={`screen-${i}`}
              inputMode="decimal"
              autoComplete="off"
              defaultValue={typed[`screen-${i}`] ?? changes.thresholds[i]}
            />
          ),
      )}
      <LeftOut companies={companies} ids={changes.without} />
    </LiveForm>
  );
}

function Side({
  title,
  hint,
  outcome: { analysis, problem },
}: {
  title: string;
  hint: string;
  outcome: Outcome;
}): ReactNode {
  return (
    <Card title={title} hint={hint}>
      {analysis ? <Facts facts={summaryStats(analysis.summary)} /> : <Notice tone="bad">{problem}</Notice>}
    </Card>
  );
}

const columnsFor = (base: string): Column[] => [
  { key: 'name', header: 'Company' },
  { key: 'rules', header: base, kind: 'percent', decimals: 3 },
  { key: 'scenario', header: 'In the scenario', kind: 'percent', decimals: 3 },
  { key: 'difference', header: 'Difference', kind: 'change', decimals: 3, main: true },
];

export function Comparison({
  view: { rules, exceptions },
  scenario,
}: {
  view: WhatIfView;
  scenario: Outcome;
}): ReactNode {
  const base = exceptions.length > 0 ? `With ${plural(exceptions.length, 'exception')}` : 'By the rules';
  const [a, b] = [rules, scenario].map(
    ({ analysis }) => new Map(analysis?.lines.filter(({ move }) => move !== 'drop').map((line) => [line.id, line])),
  );
  const rows = [...new Map([...a, ...b]).values()]
    .map(({ id, name }) => ({ id, name, difference: dec(b.get(id)?.weight ?? 0).minus(a.get(id)?.weight ?? 0) }))
    .map((row) => ({ ...row, size: Math.abs(row.difference.toNumber()) }))
    .sort((x, y) => y.size - x.size)
    .map(({ id, name, difference }): Row => ({
      id,
      cells: {
        name: {
          value: name,
          note: id,
          href: securityPath(id),
          marks: !a.has(id)
            ? [{ label: 'Comes in', tone: 'good' }]
            : !b.has(id)
              ? [{ label: 'Goes out', tone: 'bad' }]
              : undefined,
        },
        rules: a.get(id)?.weight,
        scenario: b.get(id)?.weight,
        difference: difference.toFixed(),
      },
    }));
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-2">
        <Side
          title={base}
          hint={exceptions.map(describeException).join('; ') || 'The review has no exceptions'}
          outcome={rules}
        />
        <Side
          title="In the scenario"
          hint={
            exceptions.length > 0
              ? 'With the same exceptions, unless it overrules them'
              : 'The rules, with your changes'
          }
          outcome={scenario}
        />
      </div>
      {scenario.analysis && (
        <Card title="Side by side" hint="Largest difference first" flush>
          <DataTable name="comparison" label="the comparison" columns={columnsFor(base)} rows={rows} />
        </Card>
      )}
    </>
  );
}
