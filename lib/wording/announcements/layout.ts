import { NOTATIONS, type Language } from '../language';
import type { SheetTable } from '../sheet';
import { ENGLISH } from './english';
import type { AnnouncementFacts, ExtraordinaryFigures, RestatedLevels, RuleChange } from './facts';
import { GERMAN } from './german';
import type { Phrasebook } from './phrasebook';

export const PHRASEBOOKS: Record<Language, Phrasebook> = { en: ENGLISH, de: GERMAN };

/** Kind, index, effective date. */
export function announcementTitle(facts: AnnouncementFacts, language: Language = 'en'): string {
  const { kinds, words } = PHRASEBOOKS[language];
  return [
    ...(facts.erratumOf ? [words.erratum] : []),
    facts.kind === 'notice' ? facts.subject[language] : kinds[facts.kind],
    ...(facts.kind === 'revocation' ? [kinds[facts.of]] : []),
    facts.indexName ?? words.allIndices,
    `${words.effective} ${NOTATIONS[language].day(facts.effectiveDay)}`,
  ].join(' | ');
}

export const restatementTable = ({ name, changes }: RestatedLevels, { words } = ENGLISH): SheetTable => ({
  title: name,
  hint: changes.length === 0 ? words.noRoundedChange : undefined,
  columns: [
    { key: 'day', header: words.date, kind: 'day' },
    { key: 'variant', header: words.variant },
    { key: 'old', header: words.published, kind: 'number', padded: true },
    { key: 'new', header: words.corrected, kind: 'number', padded: true },
    { key: 'difference', header: words.basisPoints, kind: 'number', decimals: 2 },
  ],
  rows: changes,
});

const companyColumns = ({ words }: Phrasebook): SheetTable['columns'] => [
  { key: 'name', header: words.company },
  { key: 'id', header: words.ticker },
];

export const weightChangeTable = (
  { weights, weightsDay }: Pick<ExtraordinaryFigures, 'weights' | 'weightsDay'>,
  book = ENGLISH,
): SheetTable => ({
  title: book.words.weights,
  hint: book.changeOnPricesOf(weightsDay),
  columns: [
    ...companyColumns(book),
    ...(['before', 'after'] as const).map((key) => ({
      key,
      header: book.words[key],
      kind: 'percent' as const,
      decimals: 3,
    })),
  ],
  rows: weights.map((row) => ({ ...row })),
});

export function ruleChangeTable(changes: readonly RuleChange[], language: Language = 'en'): SheetTable {
  const { words } = PHRASEBOOKS[language];
  return {
    title: words.changes,
    columns: [
      changes.some((change) => change.words)
        ? { key: 'rule', header: words.rule, kind: 'prose' }
        : { key: 'field', header: words.field },
      { key: 'was', header: words.before, kind: 'prose' },
      { key: 'now', header: words.after, kind: 'prose' },
    ],
    rows: changes.map(({ words: worded, ...change }) => ({ ...change, ...worded?.[language] })),
  };
}

function tablesOf(facts: AnnouncementFacts, language: Language): SheetTable[] {
  const book = PHRASEBOOKS[language];
  const { words } = book;
  const company = companyColumns(book);
  switch (facts.kind) {
    case 'rebalance':
      return (['additions', 'deletions', 'composition'] as const)
        .filter((part) => facts[part].length > 0)
        .map((part) => ({
          title: words[part],
          columns:
            part === 'composition'
              ? [...company, { key: 'weight', header: words.targetWeight, kind: 'percent', decimals: 4 }]
              : company,
          rows: facts[part].map((row) => ({ ...row })),
        }));
    case 'action': {
      const rows = facts.actions.map((each) => ({
        name: each.name,
        id: each.action.id,
        day: each.action.ex_date,
        type: book.actions[each.action.type],
        terms: `${each.cancelled ? `${words.cancelled}: ` : ''}${book.terms(each)}${each.treatment && !each.cancelled ? `. ${book.treatments[each.treatment]}` : ''}`,
      }));
      return [
        {
          title: book.kinds.action,
          rows,
          columns: [
            ...company,
            { key: 'day', header: words.exDate, kind: 'day' },
            { key: 'type', header: words.action },
            { key: 'terms', header: words.terms, kind: 'prose' },
          ],
        },
      ];
    }
    case 'extraordinary':
      return [weightChangeTable(facts, book)];
    case 'correction':
      return facts.restatements.map((each) => restatementTable(each, book));
    case 'rulebook':
    case 'consultation':
      return [ruleChangeTable(facts.changes, language)];
    default:
      return [];
  }
}

/** An announcement's fixed parts. The page, the preview, the feed and the PDF all show these. */
export interface AnnouncementLayout {
  title: string;
  statement: string;
  tables: SheetTable[];
  disclaimer?: string;
}

export function layOut(facts: AnnouncementFacts, language: Language): AnnouncementLayout {
  const book = PHRASEBOOKS[language];
  return {
    title: announcementTitle(facts, language),
    statement: book.statements(facts).join(' '),
    tables: tablesOf(facts, language).map((table) => ({
      ...table,
      columns: table.columns.map((column) => ({ ...column, language })),
      rows: facts.tickers
        ? table.rows.map((row) => ({ ...row, id: facts.tickers?.[row.id ?? ''] ?? row.id }))
        : table.rows,
    })),
    disclaimer: facts.guideline && book.disclaimer(facts.guideline),
  };
}
