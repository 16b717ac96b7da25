import { dec } from '../../../engine/decimal';
import { currencyOfKind } from '../../../engine/rulebook/family';
import { Paper } from '../../../files/pdf-paper';
import type { SourceFile } from '../../../files/tables/read-table';
import {
  countryName,
  formatChange,
  formatDay,
  formatNumber,
  formatPercent,
  MONTH_NAMES,
  plural,
} from '../../../wording/format';
import { RUN_STATUS } from '../../../wording/labels';
import { publicIndexPath } from '../../../wording/paths';
import { notOfficial, variantName } from '../../../wording/rulebook';
import { toDate } from '../../base/db';
import { addressOf } from '../../base/mail';
import { demoNote } from '../../base/workspace';
import { siteOf } from '../../record/announcements/site';
import type { Performance } from '../../record/indices/performance';
import { viewPublicIndex, type PublicIndex } from './indices';
import type { Reader } from './reader';

const LARGEST = 10;
const YEARS = 6;

const shown = (period: { value?: number; backTested: boolean } | undefined, decimals = 2): string =>
  period?.value === undefined ? '–' : formatChange(period.value, decimals) + (period.backTested ? '*' : '');

function keyFacts({
  id,
  rulebook,
  variant,
  identifiers,
  liveDate,
  components,
  state,
}: PublicIndex): { label: string; value: string }[] {
  const { isin, ticker } = identifiers.find((each) => each.variant === variant) ?? {};
  return Object.entries({
    ISIN: isin,
    Ticker: ticker,
    Id: id,
    Variant: variantName(rulebook, variant),
    Currency: currencyOfKind(rulebook, variant),
    Start: `${formatDay(rulebook.start.date)}, at ${formatNumber(rulebook.start.level)}`,
    'Live since': formatDay(liveDate),
    Components: components.length > 0 ? formatNumber(components.length) : undefined,
    Reviews:
      rulebook.kind === 'basket'
        ? rulebook.schedule.months.length > 4
          ? `${rulebook.schedule.months.length} a year`
          : rulebook.schedule.months.map((month) => MONTH_NAMES[month - 1].slice(0, 3)).join(', ')
        : undefined,
    Calendar: rulebook.calendar,
    Status: state && RUN_STATUS[state].label,
  }).flatMap(([label, value]) => (value ? { label, value } : []));
}

function addReturns(paper: Paper, { years }: PublicIndex, { returns, volatility, drawdown }: Performance): void {
  const measures = [...returns.slice(1), volatility, drawdown];
  paper.heading('Returns and risk', 50).table(
    measures.map(({ label }) => ({ header: label, width: 1, align: 'right' })),
    [measures.map((measure) => (measure === volatility ? shown(measure).replace('+', '') : shown(measure)))],
  );
  const months = MONTH_NAMES.map((name) => ({ header: name.slice(0, 3), width: 1, align: 'right' as const }));
  paper.heading('Yearly and monthly returns, in percent', 40).table(
    [{ header: 'Year', width: 2.3 }, ...months, { header: 'Whole', width: 1.3, align: 'right' }],
    years
      .slice(0, YEARS)
      .map((year) => [
        year.label,
        ...[...year.months.map((month) => shown(month, 1)), shown(year)].map((text) => text.replace('%', '')),
      ]),
    7.5,
  );
}

function addComposition(paper: Paper, { components }: PublicIndex): void {
  const largest = components.toSorted((a, b) => dec(b.weight).cmp(a.weight)).slice(0, LARGEST);
  paper
    .heading(
      components.length > LARGEST
        ? `The ${LARGEST} largest of ${plural(components.length, 'component')}`
        : 'Components',
    )
    .table(
      [
        { header: 'Company', width: 3.2 },
        { header: 'Ticker', width: 1.2 },
        { header: 'Country', width: 1.8 },
        { header: 'Sector', width: 2.4 },
        { header: 'Weight', width: 1, align: 'right' },
      ],
      largest.map(({ name, ticker, country, sector = '–', weight }) => [
        name,
        ticker,
        countryName(country),
        sector,
        formatPercent(weight, 2),
      ]),
      8,
    )
    .breakdowns(components);
}

/** For an index that has no components to show. */
function addDrawdowns(paper: Paper, { levels, liveDate }: PublicIndex): void {
  let peak = 0;
  const points = levels.map(
    ({ day, level }) => [day, Number(level) / (peak = Math.max(peak, Number(level))) - 1] as const,
  );
  paper.heading('Fall from the highest level so far').chart({ points, liveDate, percent: true, height: 300 });
}

/** Two pages: how the index has done, and what it is made of. */
export async function factsheet(options: { reader?: Reader; indexId: string; variant?: string }): Promise<SourceFile> {
  const index = await viewPublicIndex(options);
  const { id, rulebook, variant, levels, performance, liveDate, components, rules } = index;
  const latest = levels[levels.length - 1];
  const site = await siteOf();
  const footer = [
    await demoNote(),
    notOfficial(rulebook),
    'Past performance says nothing of the future, and this is not investment advice.',
  ]
    .filter(Boolean)
    .join(' ');
  const headline = (performance?.returns ?? []).filter(({ label }) =>
    ['1 day', 'Year to date', '1 year'].includes(label),
  );
  const paper = new Paper(`Factsheet: ${rulebook.name}`, footer, { date: toDate(latest.day) })
    .letterhead(site)
    .title(`Factsheet, ${formatDay(latest.day)}`, rulebook.name)
    .paragraph([rulebook.description, notOfficial(rulebook)].filter(Boolean).join(' '))
    .stats([
      {
        label: `Level, ${currencyOfKind(rulebook, variant)}`,
        value: formatNumber(latest.level, rulebook.decimals.level),
      },
      ...headline.map((measure) => ({ label: measure.label, value: shown(measure) })),
    ]);
  paper
    .sideBySide(240, [
      {
        share: 2,
        draw: () =>
          paper.chart({ points: levels.map(({ day, level }) => [day, Number(level)]), liveDate, height: 205 }),
      },
      { share: 1, draw: () => paper.facts(keyFacts(index)) },
    ])
    .paragraph(
      levels[0].day < liveDate
        ? `The shaded part, before the live date of ${formatDay(liveDate)}, is back-tested. So, in part, is each figure marked *.`
        : '',
      { muted: true, size: 8 },
    );
  if (performance) addReturns(paper, index, performance);

  (components.length > 0 ? addComposition : addDrawdowns)(paper.newPage(), index);
  paper
    .heading('Methodology')
    .fitted([
      ...rules,
      { heading: 'More', text: addressOf(publicIndexPath(id)) },
      { heading: 'Legal notice', text: site.legal },
    ]);
  return { name: `${id}-${variant}-factsheet.pdf`, bytes: await paper.finish() };
}
