import type { Measure } from '@/lib/engine/rulebook/measure-schema';
import { isMeasured, rankedBy, screenedBy } from '@/lib/engine/rulebook/measures-used';
import type { BasketRulebook, RuledRulebook } from '@/lib/engine/rulebook/schema';
import type { Screen } from '@/lib/engine/rulebook/selection-schema';
import { capitalised, exact, formatDay, spelledOut } from '@/lib/wording/format';
import { ratioName, STAGE_NAMES, type Status } from '@/lib/wording/labels';
import { isMoney, measureName, unitOf } from '@/lib/wording/measures';
import { screenName, screenThreshold } from '@/lib/wording/screens';
import type { PoolCompany } from '@/lib/workbench/views/reviews/view-pool';
import { statusCell, type Cell, type Column, type Row, type Value } from '../table/columns';

/** A column with how to fill it. */
interface PoolColumn extends Omit<Column, 'key'> {
  cell(company: PoolCompany): Cell | Value;
}

export function checkText(screen: Screen, { passed, found }: PoolCompany['checks'][number]): string {
  if (screen.type === 'theme') return passed ? 'Relevant' : found ? 'Not relevant' : 'Not assessed';
  if (screen.type === 'field') return found ?? 'None';
  if (screen.type === 'history') return found ? formatDay(found) : 'None';
  if (screen.type === 'primary-listing' || screen.type === 'regulated-exchange') return passed ? 'Yes' : 'No';
  return found ?? (passed ? 'Yes' : 'No');
}

const whole = (amount: string | undefined): string | undefined => amount && exact(amount).floor().toFixed();

/** How a measure's figures are shown. Amounts are cut off, so that none reads as a threshold that it misses. */
function figureColumn(measure: Measure, currency: string): Omit<PoolColumn, 'cell'> & { shown(value?: string): Value } {
  const unit = unitOf(measure);
  return {
    header: capitalised(measureName(measure).replace(/^“(.*)”$/, '$1')),
    unit: isMoney(measure) ? currency : undefined,
    kind: unit === 'percent' ? 'percent' : 'number',
    decimals: unit === 'amount' ? undefined : measure === 'theme-score' ? 1 : 2,
    shown: unit === 'amount' ? whole : (value) => value && exact(value).toSignificantDigits(15).toFixed(),
  };
}

function screenColumns({ selection, currency }: RuledRulebook): PoolColumn[] {
  return selection.screens.map((screen, i) => {
    const { shown, ...column } = isMeasured(screen)
      ? figureColumn(screenedBy(screen), currency)
      : { shown: undefined, kind: 'text' as const, minor: true };
    return {
      ...column,
      header: screenName(screen),
      unit: screenThreshold(screen, currency),
      cell({ checks }) {
        const check = checks.at(i);
        const value = check && (shown ? shown(check.amount) : checkText(screen, check));
        return !check || check.passed ? value : { value, tone: 'bad' };
      },
    };
  });
}

/** What it is ranked and weighted by, unless a column has that already. */
function measureColumns({ selection: { screens, rank, pick }, weighting, currency }: RuledRulebook): PoolColumn[] {
  const size = rank?.by === 'free-float-cap' ? rank.by : 'market-cap';
  const wanted: [Measure | undefined, (company: PoolCompany) => string | undefined][] = [
    [size, ({ figures }) => figures?.[size === 'market-cap' ? 'marketCap' : 'freeFloatCap']],
    [rankedBy(rank), ({ score }) => score],
    [weighting.by === 'measure' ? weighting.of : undefined, (company) => company.size],
  ];
  const named = new Set(screens.filter(isMeasured).map((screen) => measureName(screenedBy(screen))));
  const columns = wanted.flatMap(([measure, read]): PoolColumn[] => {
    if (!measure || named.has(measureName(measure))) return [];
    named.add(measureName(measure));
    const { shown, ...column } = figureColumn(measure, currency);
    return [{ ...column, cell: (company) => shown(read(company)) }];
  });
  return pick?.coverage
    ? [...columns, { header: 'Covered before it', kind: 'percent', decimals: 1, cell: ({ position }) => position }]
    : columns;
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

function rankColumns({ selection: { rank, pick } }: RuledRulebook): PoolColumn[] {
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
  return [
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
    ...(ruled
      ? [...screenColumns(ruled), ...volatilityColumns(ruled), ...measureColumns(ruled), ...rankColumns(ruled)]
      : []),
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
