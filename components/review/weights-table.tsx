import type { ReactNode } from 'react';
import { dec } from '@/lib/engine/decimal';
import type { BasketRulebook } from '@/lib/engine/rulebook/schema';
import { formatDay, formatNumber, formatPercent } from '@/lib/wording/format';
import type { Status } from '@/lib/wording/labels';
import type { WeightAnalysis, WeightLine } from '@/lib/workbench/views/reviews/weights';
import type { Cell, Column } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Button } from '../ui/button';
import { Card } from '../ui/card';

/** The part of a stock's daily trading that one fund is assumed to take. */
const PARTICIPATION = 0.2;

const MARKS: (Status & { tag: string; applies(line: WeightLine): boolean })[] = [
  { tag: 'added', label: 'Added', tone: 'good', applies: ({ move }) => move === 'add' },
  { tag: 'dropped', label: 'Dropped', tone: 'bad', applies: ({ move }) => move === 'drop' },
  { tag: 'capped', label: 'Capped', tone: 'warning', applies: ({ capped }) => capped },
  { tag: 'floored', label: 'On the floor', tone: 'warning', applies: ({ floored }) => floored },
  { tag: 'buffer', label: 'Buffer hold', tone: 'info', applies: ({ byBuffer }) => byBuffer },
];
const FILTERS = MARKS.map(({ tag, label }) => ({ tag, label }));

const marksOf = (line: WeightLine): (Status & { tag: string })[] =>
  MARKS.filter(({ applies }) => applies(line)).map(({ tag, label, tone }) => ({ tag, label, tone }));
const nameCell = (line: WeightLine): Cell => ({
  value: line.name,
  note: line.id,
  opens: 'company',
  marks: marksOf(line),
});
const tagsOf = (line: WeightLine): string[] => marksOf(line).map(({ tag }) => tag);

/** `fund` is in millions of the index currency. */
export function WeightsTable({
  lines,
  rulebook,
  fund,
}: {
  lines: readonly WeightLine[];
  rulebook: BasketRulebook;
  fund: number;
}): ReactNode {
  const columns: Column[] = [
    { key: 'name', header: 'Company' },
    { key: 'before', header: 'Now', kind: 'percent', decimals: 3 },
    { key: 'raw', header: 'Uncapped', kind: 'percent', decimals: 3 },
    { key: 'limit', header: 'Its cap', kind: 'percent', minor: true },
    { key: 'weight', header: 'New weight', kind: 'percent', decimals: 3, main: true },
    { key: 'change', header: 'Change', kind: 'change', decimals: 3 },
    {
      key: 'shares',
      header: 'Index shares',
      unit: 'indicative',
      detail: true,
      kind: 'number',
      decimals: rulebook.decimals.shares ?? (rulebook.formula === 'shares' ? 6 : 2),
    },
    { key: 'adv', header: '3-month ADV', unit: rulebook.currency, kind: 'number', minor: true },
    { key: 'days', header: 'Days to trade', kind: 'number', decimals: 1 },
    { key: 'whyCap', header: 'Why it has this cap', kind: 'prose', detail: true },
  ];
  const rows = lines.map((line) => {
    const { id, before, raw, limit, whyCap, weight, shares, adv } = line;
    const change = dec(weight).minus(before);
    const days = Number(adv) > 0 ? (change.abs().toNumber() * fund * 1e6) / (PARTICIPATION * Number(adv)) : undefined;
    return {
      id,
      tags: tagsOf(line),
      cells: {
        name: nameCell(line),
        before,
        raw,
        limit,
        whyCap,
        weight,
        change: change.toFixed(),
        shares,
        adv,
        days: days && Math.ceil(days * 10) / 10,
      },
    };
  });
  const fundForm = (
    <form className="flex items-center gap-2 print:hidden">
      <label htmlFor="fund" className="text-xs whitespace-nowrap text-muted">
        Fund size, {rulebook.currency} million
      </label>
      <input
        id="fund"
        name="fund"
        type="number"
        min="0"
        step="any"
        defaultValue={fund}
        className="control w-24 text-right"
      />
      <Button type="submit">Apply</Button>
    </form>
  );
  return (
    <Card
      title="Weights"
      hint={`At the selection day's close. Days to trade, rounded up, are for a fund of ${rulebook.currency} ${formatNumber(fund)} million that takes ${formatPercent(PARTICIPATION)} of each day's trading.`}
      actions={fundForm}
      flush
    >
      <DataTable name="weights" label="weights" columns={columns} rows={rows} filters={FILTERS} />
    </Card>
  );
}

export function PhasePath({ analysis: { lines, phaseDays } }: { analysis: WeightAnalysis }): ReactNode {
  if (phaseDays.length < 2) return null;
  const columns: Column[] = [
    { key: 'name', header: 'Company' },
    { key: 'now', header: 'Now', kind: 'percent' },
    ...phaseDays.map((day, i): Column => ({
      key: `step-${i + 1}`,
      header: `Step ${i + 1}`,
      unit: formatDay(day),
      kind: 'percent',
    })),
  ];
  const distance = ({ before, weight }: WeightLine): number => Math.abs(Number(weight) - Number(before));
  const rows = lines
    .toSorted((a, b) => distance(b) - distance(a))
    .map((line) => ({
      id: line.id,
      tags: tagsOf(line),
      cells: {
        name: nameCell(line),
        now: line.before,
        ...Object.fromEntries(line.path.map((weight, i) => [`step-${i + 1}`, weight])),
      },
    }));
  return (
    <Card
      title="Phase-in path"
      hint="The weight after each close, largest move first. The real path starts from the weights of the rebalance day."
      flush
    >
      <DataTable name="phase" label="the phase-in path" columns={columns} rows={rows} filters={FILTERS} />
    </Card>
  );
}
