import { themeOf, variantsOf, type RulebookFamily } from '../../../engine/rulebook/family';
import { isBasket } from '../../../engine/rulebook/kind';
import { fieldsIn } from '../../../engine/rulebook/measures-used';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { Paper } from '../../../files/pdf-paper';
import { tableFile } from '../../../files/table-out';
import type { SourceFile } from '../../../files/tables/read-table';
import { exact, formatDay, formatLargeAmount, formatPercent, plural } from '../../../wording/format';
import { describeRulebook, notOfficial, variantName } from '../../../wording/rulebook';
import type { SheetTable } from '../../../wording/sheet';
import type { Actor } from '../../base/access';
import { conflict, notFound } from '../../base/errors';
import { heavy } from '../../base/heavy';
import { demoNote } from '../../base/workspace';
import { viewBackTest } from '../../decisions/rulebook/back-test';
import type { Comparison } from '../../decisions/rulebook/comparison';
import { CAPACITY, type TestedReview } from '../../decisions/rulebook/tested-reviews';
import { siteOf } from '../../record/announcements/site';
import { underlyingNames } from '../../record/indices/stored-index';

/** What a reader must know before taking a back-test for a record. */
export function hindsightIn({ rulebook, dependencies }: RulebookFamily): string[] {
  const all = [rulebook, ...dependencies];
  const cost = all.some((each) => isBasket(each) && each.rebalance.cost !== '0');
  return [
    'No level here was published. All of them were calculated afterwards, under rules that were chosen by someone who knew how the past had gone.',
    'The data is as it is on record now, with every correction that was made later.',
    all.some(isBasket) &&
      'Only companies that are on record can be selected. If those that failed or were taken over are missing, the past looks better than it was.',
    all.some(({ kind }) => kind === 'basket') && "Sectors, countries and issuers are today's.",
    all.some((each) => Object.values(fieldsIn(each)).flat().length > 0) &&
      'Scores and other fields count from the dates that they were given. One that was worked out later, for an earlier date, is hindsight.',
    all.some(themeOf) && "Which companies belong to the theme may have been judged later, on today's descriptions.",
    `The rules ran alone, with no committee. ${cost ? 'Only the cost of trading that the rules state is deducted.' : 'No cost of trading is deducted.'}`,
  ].filter((each) => typeof each === 'string');
}

/** Which of its variants the chart and the figures are of. */
export const shownVariant = (rulebook: Rulebook): string =>
  `${variantName(rulebook, variantsOf(rulebook)[0]).split(',')[0]}, in ${rulebook.currency}.`;

export function reviewsTable(reviews: readonly TestedReview[], { currency }: Rulebook): SheetTable {
  const rows = reviews.map(({ selectionDay, rebalanceDay, components, turnover, capacity }, i) => {
    const before = new Set(reviews[i - 1]?.components.map(([id]) => id));
    return {
      selectionDay,
      rebalanceDay,
      count: String(components.length),
      added: i > 0 ? String(components.filter(([id]) => !before.has(id)).length) : undefined,
      largest: components[0][2],
      turnover: turnover?.toFixed(6),
      capacity:
        capacity &&
        `${currency} ${formatLargeAmount(exact(capacity.amount).toSignificantDigits(2, 1))} (${capacity.name})`,
    };
  });
  return {
    title: 'Reviews, turnover and capacity',
    hint: `Turnover is one way. Capacity is the largest fund that could buy each position in ${CAPACITY.days} days, at ${formatPercent(CAPACITY.participation)} of its three-month ADV, with the company that limits it.`,
    columns: [
      { key: 'selectionDay', header: 'Selected', kind: 'day' },
      { key: 'rebalanceDay', header: 'Rebalanced', kind: 'day' },
      { key: 'count', header: 'Components', kind: 'number' },
      { key: 'added', header: 'New', kind: 'number' },
      { key: 'largest', header: 'Largest', kind: 'percent' },
      { key: 'turnover', header: 'Turnover', kind: 'percent', main: true },
      { key: 'capacity', header: 'Capacity', kind: 'prose' },
    ],
    rows: rows.reverse(),
  };
}

export const componentsTable = ({ selectionDay, components }: TestedReview, most = components.length): SheetTable => ({
  title: `${most < components.length ? `The ${most} largest of ${plural(components.length, 'component')}` : 'Components'}, as selected on ${formatDay(selectionDay)}`,
  columns: [
    { key: 'name', header: 'Company' },
    { key: 'id', header: 'Id' },
    { key: 'weight', header: 'Weight', kind: 'percent', decimals: 3, main: true },
  ],
  rows: components.slice(0, most).map(([id, name, weight]) => ({ id, name, weight })),
});

const PRINTED = 50;

async function report(
  family: RulebookFamily,
  { names, points, figures, years, byVariant, reviews = [], problems, cautions = [] }: Comparison,
): Promise<Buffer> {
  const { rulebook } = family;
  const site = await siteOf();
  const footer = [
    await demoNote(),
    notOfficial(rulebook),
    'Back-tested, with hindsight. It says nothing of the future, and is not investment advice.',
  ];
  const named = (table: SheetTable): SheetTable => ({
    ...table,
    columns: table.columns.map((column) => (column.key === 'side0' ? { ...column, header: rulebook.name } : column)),
  });
  const paper = new Paper(`Back-test: ${rulebook.name}`, footer.filter(Boolean).join(' '))
    .letterhead(site)
    .title('Back-test', rulebook.name)
    .paragraph([shownVariant(rulebook), rulebook.description].filter(Boolean).join(' '));
  for (const problem of problems) paper.paragraph(problem, { strong: true });
  paper.heading('What is hindsight', 40);
  for (const line of [...hindsightIn(family), ...cautions]) paper.paragraph(line, { size: 8.5 });
  if (points.length > 1)
    paper
      .heading('Levels, from 100', 200)
      .chart({
        points: points.map(([day, own]) => [day, own]),
        other: names.length > 1 ? points.map((point) => point[2]) : undefined,
        liveDate: '9999-12-31',
        height: 170,
      })
      .paragraph(names.length > 1 ? `The thin grey line is ${names[1].replace(/^The /, 'the ')}.` : '', {
        muted: true,
        size: 8,
      });
  const last = reviews.at(-1);
  for (const table of [
    figures,
    years,
    byVariant,
    ...(last ? [reviewsTable(reviews, rulebook), componentsTable(last, PRINTED)] : []),
  ])
    if (table) paper.sheetTable(named(table));
  paper
    .heading('Methodology')
    .fitted([
      ...describeRulebook(rulebook, await underlyingNames({ rulebook })),
      { heading: 'Legal notice', text: site.legal },
    ]);
  return paper.finish();
}

export const BACK_TEST_FILES = { 'report.pdf': 'Report', 'levels.csv': 'Levels', 'weights.csv': 'Weights' };

async function fileOf({ actor, id, file }: { actor: Actor; id: string; file: string }): Promise<SourceFile> {
  const { rulebook, family, comparison } = await viewBackTest({ actor, id });
  if (!Object.hasOwn(BACK_TEST_FILES, file)) throw notFound('There is no such file.');
  if (!comparison?.levels)
    throw conflict(
      comparison
        ? 'This back-test is from an earlier version of Quorum. Run it again.'
        : 'The back-test is still running.',
    );
  const name = `${rulebook.id}-back-test`;
  if (file === 'report.pdf') return { name: `${name}.pdf`, bytes: await report(family, comparison) };
  const note = [
    await demoNote(),
    'Back-tested.',
    rulebook.guideline && `Not official: we are not affiliated with ${rulebook.guideline.owner}.`,
  ]
    .filter(Boolean)
    .join(' ');
  const table =
    file === 'levels.csv'
      ? {
          name: `${name}-levels`,
          header: ['date', 'variant', 'level', 'note'],
          rows: Object.entries({ [variantsOf(rulebook)[0]]: comparison.levels, ...comparison.otherLevels }).flatMap(
            ([variant, levels]) => levels.map(([day, level]) => [day, variant, level, note]),
          ),
        }
      : {
          name: `${name}-weights`,
          header: ['selection_day', 'rebalance_day', 'id', 'name', 'weight', 'note'],
          rows: (comparison.reviews ?? []).flatMap(({ selectionDay, rebalanceDay, components }) =>
            components.map((line) => [selectionDay, rebalanceDay, ...line, note]),
          ),
        };
  return tableFile(
    { ...table, numbers: ['level', 'weight'], dates: ['date', 'selection_day', 'rebalance_day'] },
    'csv',
  );
}

export const backTestFile = heavy('back-test-file', fileOf, ({ file }) => file !== 'levels.csv');
