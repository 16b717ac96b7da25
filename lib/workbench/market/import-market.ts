import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { readMarket, ROW_TABLES, type MarketFiles } from '../../files/market-folder';
import type { TableName } from '../../files/tables/definitions';
import type { FormatChoices } from '../../files/tables/formats';
import { plural } from '../../wording/format';
import { authorize, type Actor } from '../access';
import { audit } from '../audit';
import { bulkChange, db, takeTurn } from '../db';
import { sha256 } from '../hash';
import { loadMarket } from './load-market';
import { newCloses, newRows } from './new-rows';
import { enqueue } from '../jobs/queue';

export interface ImportedTable {
  table: TableName;
  name: string;
  read: number;
  /** New or changed. */
  stored: number;
}

const escaped = (text: string): string =>
  text.replace(/[\\\t\n\r]/g, (char) => ({ '\t': '\\t', '\n': '\\n', '\r': '\\r' })[char] ?? '\\\\');

async function copy(raw: pg.PoolClient, into: string, chunks: Iterable<string>): Promise<number> {
  const stream = raw.query(copyFrom(`COPY ${into} FROM STDIN`));
  await pipeline(chunks, stream);
  return stream.rowCount;
}

/** Stores what is new in a market's files, all of it or nothing. The same files again change nothing. */
export async function importMarket(options: {
  actor: Actor;
  source: string;
  files: MarketFiles;
  choices?: FormatChoices;
}): Promise<ImportedTable[]> {
  const { actor, source, files, choices } = options;
  authorize(actor, 'import data');

  return bulkChange(async (raw) => {
    const { market, tables, prices, version } = await loadMarket();
    const contents = await readMarket(
      files,
      choices,
      market.listings.map(({ id }) => id),
    );
    const importId = version + 1;
    const imported: ImportedTable[] = [];
    const report = (table: TableName, read: number, stored: number): void =>
      void imported.push({ table, name: files[table]?.name ?? table, read, stored });

    await raw.query('SAVEPOINT before_import');
    await db().import.create({ data: { id: importId, actorName: actor.name, source } });
    for (const table of ROW_TABLES) {
      const incoming = contents[table];
      if (!incoming) continue;
      const lines = newRows(table, incoming, tables[table]).map(
        ({ key, row, values }) =>
          `${table}\t${escaped(key)}\t${importId}\t${row}\t${escaped(JSON.stringify(values))}\n`,
      );
      report(
        table,
        incoming.length,
        await copy(raw, '"MarketRow" ("table", key, "importId", "row", "values")', [lines.join('')]),
      );
    }
    if (contents.prices) {
      const columns = [...contents.prices];
      const chunks = function* (): Generator<string> {
        for (const [id, column] of columns) {
          const prefix = `${escaped(id)}\t${importId}\t`;
          yield Array.from(newCloses(column, prices.get(id)), (cells) => `${prefix}${cells.join('\t')}\n`).join('');
        }
      };
      const read = columns.reduce((count, [, { days }]) => count + days.length, 0);
      report(
        'prices',
        read,
        await copy(raw, '"Price" ("securityId", "importId", day, close, volume, "row")', chunks()),
      );
    }

    const stored = imported.reduce((count, table) => count + table.stored, 0);
    if (stored === 0) {
      await raw.query('ROLLBACK TO before_import');
      return imported;
    }
    const data = imported.map((table) => ({ ...table, importId, sha256: sha256(files[table.table]?.bytes ?? '') }));
    await db().importFile.createMany({ data });
    await takeTurn();
    await enqueue('find-corrections', {});
    await audit(actor, {
      action: 'data.import',
      summary: `Imported ${plural(stored, 'new or changed row')} from ${source}`,
      details: { files: data },
    });
    return imported;
  });
}
