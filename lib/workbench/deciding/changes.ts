import { someOf } from '../../wording/format';
import { textRows, type Sheet } from '../../wording/sheet';
import type { Person } from '../base/access';
import type { Version } from '../record/proposals/matter';
import { frozenSheet } from '../record/proposals/stored-sheet';
import { differing, matterOf, type Difference, type Kind, type Matter } from './kind';

const rowsIn = (sheet: Sheet | undefined): string[] =>
  (sheet?.tables ?? []).flatMap((table) => textRows(table).map((cells) => `${table.title}: ${cells.join(', ')}`));

async function sheetChanges(earlier: Matter, later: Matter): Promise<Difference[]> {
  const [was, now] = [await frozenSheet(earlier.submission), await frozenSheet(later.submission)];
  const summary = differing('The proposal', 'What is decided', was?.summary, now?.summary);
  const warnings = [was, now].map((sheet) => sheet?.warnings.join(' ') || undefined);
  const [before, after] = [rowsIn(was), rowsIn(now)];
  const only = (rows: string[], others: string[]): string | undefined =>
    someOf(
      rows.filter((row) => !others.includes(row)),
      3,
    ) || undefined;
  return [
    ...summary,
    ...differing('The proposal', 'Warnings', ...warnings),
    ...differing('The proposal', 'Figures', only(before, after), only(after, before)),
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
