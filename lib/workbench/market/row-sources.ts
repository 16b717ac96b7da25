import type { Day } from '../../engine/day';
import type { TableName } from '../../files/tables/definitions';
import { formatMoment } from '../../wording/format';
import { db, toDate } from '../db';

/** Where a figure came from, in words: the file, the row, and who imported it when. */
async function described(
  table: TableName,
  found: { importId: number; row: number } | null,
): Promise<string | undefined> {
  const file =
    found &&
    (await db().importFile.findUnique({
      where: { importId_table: { importId: found.importId, table } },
      include: { import: true },
    }));
  return file ? `${file.name}, row ${found.row}, imported ${formatMoment(file.import.at.toISOString())}` : undefined;
}

/** `version` is the market as it was known then. */
export async function sourceOfClose(securityId: string, day: Day, version: number): Promise<string | undefined> {
  return described(
    'prices',
    await db().price.findFirst({
      where: { securityId, day: toDate(day), importId: { lte: version } },
      orderBy: { importId: 'desc' },
    }),
  );
}

export async function sourceOfRow(
  table: TableName,
  key: readonly string[],
  version: number,
): Promise<string | undefined> {
  return described(
    table,
    await db().marketRow.findFirst({
      where: { table, key: key.join('\n'), importId: { lte: version } },
      orderBy: { importId: 'desc' },
    }),
  );
}
