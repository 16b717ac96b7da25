import { plural } from '../../wording/format';
import { textRows, type SheetTable } from '../../wording/sheet';
import type { Person } from '../base/access';
import type { Version } from '../record/proposals/matter';
import { frozenSheet } from '../record/proposals/stored-sheet';
import { differing, matterOf, type Difference, type Kind, type Matter } from './kind';

const SHOWN_OF_A_TABLE = 4;

/** Each figure of a table, by its row and column. Formulas beneath a row only repeat them. */
function figuresIn(table: SheetTable | undefined): Map<string, string> {
  const { columns = [] } = table ?? {};
  const nameAt = columns.findIndex(({ beneath }) => !beneath);
  const seen = new Map<string, number>();
  return new Map(
    (table ? textRows(table) : []).flatMap((cells) => {
      const twin = (seen.get(cells[nameAt]) ?? 0) + 1;
      seen.set(cells[nameAt], twin);
      const row = twin > 1 ? `${cells[nameAt]} (${twin})` : cells[nameAt];
      return columns.flatMap(({ header, beneath }, i) =>
        beneath || i === nameAt ? [] : [[`${row}: ${header.toLowerCase()}`, cells[i]] as const],
      );
    }),
  );
}

function tableChanges(title: string, ...tables: (SheetTable | undefined)[]): Difference[] {
  const [was, now] = tables.map(figuresIn);
  const all = [...new Set([...now.keys(), ...was.keys()])].flatMap((what) =>
    differing(title, what, was.get(what), now.get(what)),
  );
  const more = all.length - SHOWN_OF_A_TABLE;
  return more > 1
    ? [
        ...all.slice(0, SHOWN_OF_A_TABLE),
        ...differing(title, plural(more, 'further figure'), '…', 'in the table below'),
      ]
    : all;
}

async function sheetChanges(earlier: Matter, later: Matter): Promise<Difference[]> {
  const sheets = [await frozenSheet(earlier.submission), await frozenSheet(later.submission)];
  const titles = new Set(sheets.flatMap((sheet) => sheet?.tables.map(({ title }) => title) ?? []));
  return [
    ...differing('The proposal', 'What is decided', ...sheets.map((sheet) => sheet?.summary)),
    ...differing('The proposal', 'Warnings', ...sheets.map((sheet) => sheet?.warnings.join(' ') || undefined)),
    ...[...titles].flatMap((title) =>
      tableChanges(title, ...sheets.map((sheet) => sheet?.tables.find((table) => table.title === title))),
    ),
  ];
}

export interface Changes {
  /** The number of the version that it is compared with. */
  since: number;
  /** Whether that is the last one that this person voted on. Otherwise it is the one before. */
  voted: boolean;
  differences: Difference[];
}

/** What differs between two versions of a proposal. */
export async function changesBetween(
  kind: Kind,
  ...versions: [earlier: Version, later: Version]
): Promise<Difference[]> {
  const [was, now] = versions.map(({ proposal, submission }) => matterOf(kind, proposal, submission));
  return [
    ...(await (kind.changes ?? sheetChanges)(was, now)),
    ...differing('Its author', 'Note', was.submission.note ?? undefined, now.submission.note ?? undefined),
  ];
}

/** What has changed since someone last voted. `versions` come newest first. */
export async function changesFor(
  kind: Kind,
  actor: Person,
  versions: readonly Version[],
): Promise<Changes | undefined> {
  if (versions.length < 2) return undefined;
  const voted = versions.findIndex(
    ({ submission }, i) => i > 0 && submission.votes.some(({ voterId }) => voterId === actor.id),
  );
  const position = Math.max(voted, 1);
  return {
    since: versions.length - position,
    voted: voted > 0,
    differences: await changesBetween(kind, versions[position], versions[0]),
  };
}
