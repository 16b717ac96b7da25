import Link from 'next/link';
import type { ReactNode } from 'react';
import { Moment } from '@/components/ui/moment';
import { currencyOfKind } from '@/lib/engine/rulebook/family';
import { formatMoney } from '@/lib/wording/actions';
import { formatNumber, formatPercent } from '@/lib/wording/format';
import { securityPath } from '@/lib/wording/paths';
import type { DayView } from '@/lib/workbench/views/indices/view-day';
import type { Column } from '../table/columns';
import { DataTable } from '../table/data-table';
import { Card } from '../ui/card';
import { Stats, type Stat } from '../ui/figures';
import { Notice } from '../ui/notice';
import { AccountCard } from './account';

function workings({ basket, overlay, rulebook, variant }: DayView): Stat[] {
  if (basket) {
    return [
      { label: 'Σ shares × price × rate', value: formatNumber(basket.worth, 6), note: rulebook.currency },
      ...(basket.cash
        ? [{ label: '+ Dividends of the day', value: formatNumber(basket.cash, 6), note: 'Reinvested at the close' }]
        : []),
      ...(basket.divisor
        ? [
            {
              label: '÷ Divisor',
              value: formatNumber(basket.divisor, 'formula' in rulebook ? (rulebook.decimals.divisor ?? 6) : 6),
            },
          ]
        : []),
      {
        label: '= Level before rounding',
        value: formatNumber(basket.level, 8),
        note: basket.rates && rulebook.currency,
      },
      ...(basket.rates
        ? [
            {
              label: `× Rate to ${currencyOfKind(rulebook, variant)}`,
              value: formatNumber(basket.rates[0], 8),
              note: `÷ ${formatNumber(basket.rates[1], 8)} at the start`,
            },
          ]
        : []),
    ];
  }
  if (overlay?.kind === 'long-short') {
    return [
      ...overlay.legs.map(({ quantity, gain }, i) => ({
        label: `Leg ${i + 1}: gain since the reset`,
        value: formatNumber(gain, 6),
        note: `Quantity ${formatNumber(quantity, 6)}`,
      })),
      { label: 'Cash level', value: formatNumber(overlay.cash, 6) },
      { label: 'Gross level', value: formatNumber(overlay.gross, 6) },
      { label: "The day's fees", value: formatPercent(overlay.move?.fee ?? 0, 5) },
    ];
  }
  const move = overlay?.move;
  return move
    ? [
        { label: 'Exposure', value: formatPercent(move.exposure, 4) },
        { label: "× Underlying's return", value: formatPercent(move.underlyingReturn, 5) },
        'financing' in move
          ? { label: '− Financing', value: formatPercent(move.financing, 5) }
          : { label: '+ Interest', value: formatPercent(move.interest, 5) },
        { label: '− Fees', value: formatPercent(move.fee, 5) },
        ...('points' in move && move.points !== '0'
          ? [{ label: '− Decrement, in points', value: formatNumber(move.points, 6) }]
          : []),
      ]
    : [];
}

const EVENTS: Column[] = [
  { key: 'what', header: 'What' },
  { key: 'detail', header: 'Detail', kind: 'prose' },
  { key: 'source', header: 'Source' },
];

/** A level taken apart, down to the row or the decision behind each figure. */
export function Explanation({ view }: { view: DayView }): ReactNode {
  const { rulebook, revisions, acceptances, basket, events } = view;
  const [latest, ...earlier] = revisions;
  const level = (text: string): string => formatNumber(text, rulebook.decimals.level);
  const columns: Column[] = [
    { key: 'name', header: 'Company' },
    { key: 'shares', header: 'Index shares', kind: 'number', decimals: 6 },
    { key: 'price', header: 'Price', kind: 'number', main: true },
    { key: 'rate', header: 'Rate', unit: `to ${rulebook.currency}`, kind: 'number', decimals: 6 },
    { key: 'points', header: 'Index points', kind: 'number', decimals: 6 },
    { key: 'weight', header: 'Weight', kind: 'percent', main: true },
    { key: 'source', header: "The price's source", kind: 'prose', minor: true },
  ];
  const rows = (basket?.positions ?? [])
    .toSorted((a, b) => Number(!!b.decided) - Number(!!a.decided) || Number(b.weight) - Number(a.weight))
    .map(({ id, ticker, name, currency, shares, price, rate, weight, source, decided }) => ({
      id,
      cells: {
        name: {
          value: name,
          note: `${ticker}, ${currency}`,
          href: securityPath(id),
          marks: decided ? [{ label: 'Price set by decision', tone: 'warning' as const }] : undefined,
        },
        shares,
        price,
        rate,
        weight,
        points: Number(weight) * Number(basket?.level),
        source: { value: source?.text, href: source?.path },
      },
    }));
  return (
    <>
      <Stats
        stats={[
          { label: 'Published level', value: level(latest.level), note: <Moment at={latest.publishedAt} /> },
          ...workings(view),
        ]}
      />
      {earlier
        .filter((each, i) => each.level !== revisions[i].level)
        .map((each) => (
          <Notice key={each.publishedAt} tone="warning" title="Restated">
            It was published as {level(each.level)} on <Moment at={each.publishedAt} />.
          </Notice>
        ))}
      {view.declined.map(({ level: other, title, path }) => (
        <Notice key={path} tone="warning" title="Left as published, by decision">
          Later data gives {other ? level(other) : 'no level'} for this day.{' '}
          <Link className="link" href={path}>
            {title}
          </Link>
        </Notice>
      ))}
      {basket?.positions
        .filter(({ decided }) => decided)
        .map(({ id, name, currency, price, source }) => (
          <Notice key={id} tone="warning" title={`${name} counts at ${formatMoney(currency, price)}, by decision`}>
            {source?.path ? (
              <Link className="link" href={source.path}>
                {source.text}
              </Link>
            ) : (
              source?.text
            )}
          </Notice>
        ))}
      {acceptances.map(({ authorName, messages, reason }, i) => (
        <Notice key={i} tone="warning" title={`Accepted by ${authorName}: ${reason}`}>
          {messages.join('\n')}
        </Notice>
      ))}
      {view.account && <AccountCard account={view.account} day={view.day} />}
      <Card title="Adjustments and rates" flush>
        <DataTable
          name="events"
          label="adjustments and rates"
          columns={EVENTS}
          rows={events.map(({ what, detail, source }, i) => ({
            id: String(i),
            cells: { what, detail, source: { value: source?.text, href: source?.path } },
          }))}

          empty="Only prices moved the level on this day"
        />
      </Card>
      {basket && (
        <Card title="Components" flush>
          <DataTable name="components" label="components" columns={columns} rows={rows} />
        </Card>
      )}
    </>
  );
}
