import type { ReactNode } from 'react';
import { dec } from '@/lib/engine/decimal';
import { exact, formatNumber } from '@/lib/wording/format';
import { isAmountScreen, screenName } from '@/lib/wording/screens';
import type { Outcome, WhatIfView } from '@/lib/workbench/views/reviews/what-if';
import type { Column, Row } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Button, LinkButton } from '../ui/button';
import { Card } from '../ui/card';
import { Checkboxes, Input, Select } from '../ui/field';
import { Facts } from '../ui/figures';
import { Notice } from '../ui/notice';
import { summaryStats } from './weight-summary';

const percentText = (share: string | undefined): string | undefined => share && exact(share).times(100).toFixed();

/** A plain form: its values go into the address, so any scenario can be sent as a link. */
export function ScenarioForm({
  view: { rulebook, changes, rules, scenario },
  typed,
  path,
}: {
  view: WhatIfView;
  typed: Record<string, string | undefined>;
  path: string;
}): ReactNode {
  const companies = new Map(
    [rules, scenario]
      .flatMap((outcome) => outcome?.analysis?.lines ?? [])
      .filter(({ move }) => move !== 'drop')
      .map(({ id, name }) => [id, name]),
  );
  const ruledCap = percentText(rulebook.weighting.caps[0]?.limit);
  return (
    <form action={path} className="space-y-3">
      <Input
        label="Cap, in percent"
        name="cap"
        inputMode="decimal"
        defaultValue={typed.cap ?? percentText(changes.cap)}
        hint={ruledCap ? `The rules say ${ruledCap}.` : 'The rules have none.'}
      />
      {rulebook.selection.screens.map(
        (screen, i) =>
          isAmountScreen(screen) && (
            <Input
              key={i}
              label={`${screenName(screen)}, at least (${rulebook.currency})`}
              name={`screen-${i}`}
              inputMode="decimal"
              defaultValue={typed[`screen-${i}`] ?? changes.thresholds[i]}
              hint={`The rules say ${formatNumber(screen.min ?? screen.above ?? 0)}.`}
            />
          ),
      )}
      {changes.without.length > 0 && (
        <Checkboxes
          legend="Left out"
          name="without"
          options={changes.without.map((id) => ({ value: id, label: companies.get(id) ?? id }))}
          chosen={changes.without}
        />
      )}
      <Select label="Leave out" name="without" defaultValue="">
        <option value="">{changes.without.length > 0 ? 'Nobody else' : 'Nobody'}</option>
        {[...companies]
          .filter(([id]) => !changes.without.includes(id))
          .map(([id, name]) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
      </Select>
      <div className="flex gap-2">
        <Button type="submit" look="primary">
          Compare
        </Button>
        <LinkButton href={path}>Reset</LinkButton>
      </div>
    </form>
  );
}

function Side({ title, outcome: { analysis, problem } }: { title: string; outcome: Outcome }): ReactNode {
  return (
    <Card title={title}>
      {analysis ? <Facts facts={summaryStats(analysis.summary)} /> : <Notice tone="bad">{problem}</Notice>}
    </Card>
  );
}

const COLUMNS: Column[] = [
  { key: 'name', header: 'Company' },
  { key: 'rules', header: 'By the rules', kind: 'percent', decimals: 3 },
  { key: 'scenario', header: 'In the scenario', kind: 'percent', decimals: 3 },
  { key: 'difference', header: 'Difference', kind: 'change', decimals: 3 },
];

export function Comparison({ rules, scenario }: { rules: Outcome; scenario: Outcome }): ReactNode {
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
        <Side title="By the rules" outcome={rules} />
        <Side title="In the scenario" outcome={scenario} />
      </div>
      {scenario.analysis && (
        <Card title="Side by side" hint="Largest difference first" flush>
          <DataTable name="comparison" label="the comparison" columns={COLUMNS} rows={rows} />
        </Card>
      )}
    </>
  );
}
