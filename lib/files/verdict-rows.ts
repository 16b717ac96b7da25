import { dec } from '../engine/decimal';
import { TIERS } from '../themes/exposure';
import { listed, someOf } from '../wording/format';
import { InputError } from './input-error';
import { columnOf, type Column, type ColumnType } from './tables/definitions';
import { sheetsOf } from './tables/grid';
import { fieldNamed, headingsOf, normalised, refuseRepeats, widthOf, type Layout } from './tables/header';
import { Identities } from './tables/identities';
import { Notes } from './tables/notes';
import { readRows } from './tables/read-rows';
import type { NumberedRow, SourceFile } from './tables/read-table';

/** A row of a spreadsheet of verdicts. */
export type VerdictRow = { id: string; relevant?: boolean } & Partial<
  Record<'category' | 'reason' | 'tier' | 'revenue_percent' | 'fiscal_year' | 'document' | 'page' | 'seen', string>
>;

const optional = (name: string, type: ColumnType, ...synonyms: string[]): Column => ({
  ...type,
  name,
  required: false,
  synonyms,
});

export const VERDICT_COLUMNS: readonly Column[] = [
  columnOf('themes', 'id'),
  optional('relevant', { kind: 'yes-no' }, 'verdict'),
  optional('reason', { kind: 'text' }, 'grund'),
  optional('category', { kind: 'text' }, 'kategorie'),
  optional('tier', { kind: 'text' }),
  optional('revenue_percent', { kind: 'number', range: 'percent', percent: true }, 'revenue share', 'umsatzanteil'),
  optional('fiscal_year', { kind: 'number', range: 'positive', counted: true }, 'year', 'geschäftsjahr'),
  optional('document', { kind: 'text' }),
  optional('page', { kind: 'number', range: 'positive', counted: true }, 'seite'),
  optional('seen', { kind: 'text' }),
];

/** The verdicts in a CSV file or a workbook, with what was passed over or converted. */
export async function readVerdictRows({
  name: file,
  bytes,
}: SourceFile): Promise<{ rows: NumberedRow<VerdictRow>[]; notes: string[] }> {
  const notes = new Notes();
  const headings = (await sheetsOf(file, bytes, notes)).flatMap(({ grids }) => headingsOf(file, grids));
  const heading = headings.find((each) => VERDICT_COLUMNS.slice(0, 3).every((column) => fieldNamed(each, column)));
  if (!heading)
    throw new InputError([
      { file, message: 'has no header with the columns id, relevant and reason. Start from the downloaded list' },
    ]);
  const fields = VERDICT_COLUMNS.flatMap((column) => fieldNamed(heading, column) ?? []);
  const layout: Layout = { grid: heading.grid, headerRow: heading.row, width: widthOf(heading), fields, wide: false };
  refuseRepeats(file, heading, layout);
  const isRead = (title: string, at: number): boolean =>
    !title || /^(name|score|last_time|passage)$/i.test(title) || fields.some((field) => field.at === at);
  const unread = heading.titles.filter((title, at) => !isRead(title, at));
  if (unread.length > 0) notes.add(`Columns that are not read: ${someOf(unread)}.`);

  // As in the descriptions, an id need not be a security's.
  const rows = readRows(
    'descriptions',
    [layout],
    { file, identities: new Identities({}), mapping: {}, choices: {}, notes },
    (problems) => {
      const byId = new Map<string, NumberedRow<VerdictRow>>();
      return {
        sinkFor: () => (cells, row) => {
          const values = Object.fromEntries(
            fields.flatMap(({ column: { name, kind } }, i) =>
              cells[i] === undefined ? [] : [[name, kind === 'number' ? dec(String(cells[i])).toFixed() : cells[i]]],
            ),
          ) as VerdictRow;
          const tier = TIERS.find((each) => normalised(each) === normalised(values.tier ?? ''));
          if (values.tier && !tier)
            problems.add({
              file,
              row,
              column: 'tier',
              value: values.tier,
              message: `is no tier. Write ${listed(TIERS, 'or')}`,
            });
          const [first, own] = [byId.get(values.id), { row, values: { ...values, tier } }];
          if (!first) byId.set(values.id, own);
          else if (JSON.stringify(first.values) !== JSON.stringify(own.values))
            problems.add({
              file,
              row,
              column: 'id',
              value: values.id,
              message: `has another verdict in row ${first.row}. Keep one`,
            });
        },
        finish: () => [...byId.values()],
      };
    },
  );
  return { rows, notes: notes.list() };
}
