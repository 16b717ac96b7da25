import type { BasketRulebook, RuledRulebook } from '@/lib/engine/rulebook/schema';
import type { Screen } from '@/lib/engine/rulebook/selection-schema';
import { capitalised, exact, formatDay, spelledOut } from '@/lib/wording/format';
import { ratioName, STAGE_NAMES, type Status } from '@/lib/wording/labels';
import { isAmountScreen, screenName, screenThreshold } from '@/lib/wording/screens';
import type { PoolCompany } from '@/lib/workbench/views/reviews/view-pool';
import { statusCell, type Cell, type Column, type Row, type Value } from '../table/columns';

/** A column with how to fill it. */
interface PoolColumn extends Omit<Column, 'key'> {
  cell(company: PoolCompany): Cell | Value;
}

export function checkText(screen: Screen, { passed, found }: PoolCompany['checks'][number]): string {
  if (screen.type === 'theme') return passed ? 'Relevant' : found ? 'Not relevant' : 'Not assessed';
  if (screen.type === 'history') return found ? formatDay(found) : 'None';
  if (screen.type === 'primary-listing' || screen.type === 'regulated-exchange') return passed ? 'Yes' : 'No';
  return found ?? (passed ? 'Yes' : 'No');
}

const whole = (amount: string | undefined): string | undefined => amount && exact(amount).floor().toFixed();

function screenColumns({ selection, currency }: RuledRulebook): PoolColumn[] {
  return selection.screens.map((screen, i) => ({
    header: screenName(screen),
    unit: screenThreshold(screen, currency),
    kind: isAmountScreen(screen) ? 'number' : 'text',
    minor: !isAmountScreen(screen),
    cell({ checks }) {
      const check = checks.at(i);
      const value = check && (isAmountScreen(screen) ? whole(check.amount) : checkText(screen, check));
      return !check || check.passed ? value : { value, tone: 'bad' };
    },
  }));
}

function volatilityColumns({ selection: { volatility } }: RuledRulebook): PoolColumn[] {
  return (volatility?.windows ?? []).flatMap((window, i): PoolColumn[] => [
    {
      header: `${window}-day volatility`,
      minor: true,
      kind: 'percent',
      decimals: 1,
      cell: (company) => company.volatility?.[i].volatility,
    },
    {
      header: `${window}-day decile`,
      unit: `≥ ${volatility?.minDecile}`,
      kind: 'number',
      cell: (company) => ({
        value: company.volatility?.[i].decile,
        tone: company.volatility?.[i].passed ? undefined : 'bad',
      }),
    },
  ]);
}

function rankColumns({ selection: { rank, pick, screens }, currency }: RuledRulebook): PoolColumn[] {
  const when = (condition: unknown, ...columns: PoolColumn[]): PoolColumn[] => (condition ? columns : []);
  const factors = Object.entries(rank?.by === 'factors' ? rank.factors : {}).flatMap(
    ([name, { sectorRelativeValue, piotroski, merton }]): PoolColumn[] => [
      ...(sectorRelativeValue?.ratios ?? []).map((ratio, i): PoolColumn => ({
        header: ratioName(ratio),
        minor: true,
        kind: 'percent',
        decimals: 1,
        cell: ({ factors }) => factors?.[name].value?.ratios[i].ratio,
      })),
      ...when(piotroski, {
        header: 'Piotroski',
        minor: true,
        unit: 'of 9',
        kind: 'number',
        cell: ({ factors }) => factors?.[name].piotroski?.score,
      }),
      ...when(
        merton,
        {
          header: 'Distance to default',
          minor: true,
          kind: 'number',
          decimals: 2,
          cell: ({ factors }) => factors?.[name].merton?.distance,
        },
        { header: 'Merton score', minor: true, kind: 'number', cell: ({ factors }) => factors?.[name].merton?.score },
      ),
      { header: `${capitalised(name)} place`, kind: 'number', cell: ({ factors }) => factors?.[name].place },
    ],
  );
  const size = rank?.by === 'free-float-cap' ? rank.by : 'market-cap';
  return [
    ...when(!screens.some(({ type }) => type === size), {
      header: screenName({ type: size }),
      unit: currency,
      kind: 'number',
      cell: ({ figures }) => whole(figures?.[size === 'market-cap' ? 'marketCap' : 'freeFloatCap']),
    }),
    ...when(pick?.perCategory, {
      header: 'Category',
      cell: ({ category }) => category && capitalised(spelledOut(category)),
    }),
    ...factors,
    ...when(rank?.by === 'factors', {
      header: 'Blend',
      main: true,
      kind: 'number',
      decimals: 4,
      cell: ({ score }) => score,
    }),
    ...when(rank?.by === 'theme-score', {
      header: 'Theme score',
      kind: 'number',
      decimals: 1,
      cell: ({ score }) => score,
    }),
  ];
}

function marksOf({ stage, current, nearMiss, pickedBy }: PoolCompany): (Status & { tag: string })[] {
  const marks: (Status & { tag: string })[] = [];
  if (stage === 'selected' && !current) marks.push({ tag: 'added', label: 'Added', tone: 'good' });
  if (stage !== 'selected' && current) marks.push({ tag: 'dropped', label: 'Dropped', tone: 'bad' });
  if (pickedBy === 'buffer') marks.push({ tag: 'buffer', label: 'Buffer hold', tone: 'info' });
  if (nearMiss) marks.push({ tag: 'near', label: 'Near miss', tone: 'warning' });
  return marks;
}

export const POOL_FILTERS = [
  { tag: 'added', label: 'Added' },
  { tag: 'dropped', label: 'Dropped' },
  { tag: 'near', label: 'Near misses' },
  { tag: 'buffer', label: 'Buffer holds' },
  { tag: 'changed', label: 'Changed since last time' },
];

/** The pool as a table: those who got furthest first, with every screen's value under its threshold. */
export function poolTable(
  rulebook: BasketRulebook,
  companies: readonly PoolCompany[],
): { columns: Column[]; rows: Row[] } {
  const ruled = rulebook.kind === 'basket' ? rulebook : undefined;
  const all: PoolColumn[] = [
    {
      header: 'Company',
      cell: (company) => ({ value: company.name, opens: 'company', note: company.id, marks: marksOf(company) }),
    },
    {
      header: 'Outcome',
      kind: 'status',
      cell: ({ stage }) => statusCell({ label: STAGE_NAMES[stage], tone: stage === 'selected' ? 'good' : 'neutral' }),
    },
    ...(ruled?.selection.rank
      ? [{ header: 'Rank', kind: 'number', main: true, cell: ({ rank }) => rank } satisfies PoolColumn]
      : []),
    {
      header: 'Why',
      beneath: true,
      cell: ({ why, lastTime }) => (lastTime ? { value: why, note: `Last time: ${lastTime.toLowerCase()}.` } : why),
    },
    ...(ruled ? [...screenColumns(ruled), ...volatilityColumns(ruled), ...rankColumns(ruled)] : []),
  ];
  const keys = all.map(
    ({ header }, i) =>
      `${header.toLowerCase().replace(/\W+/g, '-')}${all.findIndex((other) => other.header === header) < i ? i : ''}`,
  );
  const size = ({ figures }: PoolCompany): number => Number(figures?.marketCap ?? 0);
  const rows = companies
    .toSorted((a, b) => b.reached - a.reached || (a.rank ?? 0) - (b.rank ?? 0) || size(b) - size(a))
    .map((company) => ({
      id: company.id,
      tags: [
        ...Array.from({ length: company.reached + 1 }, (_, step) => `in-${step}`),
        `out-${company.reached + 1}`,
        ...marksOf(company).map(({ tag }) => tag),
        ...(company.lastTime ? ['changed'] : []),
      ],
      cells: Object.fromEntries(all.map(({ cell }, i) => [keys[i], cell(company)])),
    }));
  return { columns: all.map(({ cell: _cell, ...column }, i) => ({ ...column, key: keys[i] })), rows };
}
