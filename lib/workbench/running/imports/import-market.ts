import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { dayFromNumber, type Day } from '../../../engine/day';
import { store } from '../../../engine/stored';
import { fileAndSheet } from '../../../files/layouts/shape';
import { notesOf, readFiles, refuseFaulty, type GivenFile } from '../../../files/read-files';
import type { FormatChoices } from '../../../files/tables/mapping';
import { plural } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { audit } from '../../base/audit';
import { now } from '../../base/clock';
import { bulkChange, db, takeTurn, toJson } from '../../base/db';
import { conflict } from '../../base/errors';
import { sha256 } from '../../base/hash';
import { heavy, HEAVY_BYTES } from '../../base/heavy';
import { authorizeKey, type ApiKey } from '../../people/api-keys';
import { followMarket } from '../../record/indices/runs';
import { digestsOf } from '../../record/market/digests';
import { loadMarket, withdrawnBy } from '../../record/market/load-market';
import { textAt } from '../../record/market/new-rows';
import { storeFile } from '../../record/market/stored-files';
import { warningsOf } from './import-effects';
import { checkedPlan } from './import-rules';
import { countsOf, plannedDelta, storedRows, type PlannedTable, type TableCounts } from './plan-import';
import type { ImportProgress } from './stored-upload';

export interface Importing {
  actor: Actor;
  source: string;
  files: readonly GivenFile[];
  choices?: FormatChoices;
  reason?: string;
  /** The version of the market that the files were made or previewed on, where that matters. */
  onVersion?: number;
  /** The rows come from a form, which has nothing to put on record unless they are new. */
  typed?: boolean;
  /** In place of the clock's, for the demo as it plays a day. */
  today?: Day;
  onProgress?(progress: ImportProgress): void;
  onWarning?(warning: string): void;
  /** Runs last, in the import's transaction. */
  onStored?(tables: TableCounts[]): Promise<void>;
}

const escaped = (text: string): string =>
  text.replace(/[\\\t\n\r]/g, (char) => ({ '\t': '\\t', '\n': '\\n', '\r': '\\r' })[char] ?? '\\\\');

const ROWS_IN_CHUNK = 5000;

/** A table's rows as COPY takes them, in chunks. */
function* copyLines({ table, rows, prices }: PlannedTable, prefix: string): Generator<string[]> {
  for (let from = 0; from < rows.length; from += ROWS_IN_CHUNK)
    yield rows
      .slice(from, from + ROWS_IN_CHUNK)
      .map(
        ({ key, row, values }) => `${prefix}\t${row}\t${table}\t${escaped(key)}\t${escaped(JSON.stringify(values))}\n`,
      );
  for (const [id, { days, rows, closes, volumes }] of prices) {
    const security = escaped(id);
    yield Array.from(
      days,
      (day, i) =>
        `${prefix}\t${rows[i]}\t${security}\t${dayFromNumber(day)}\t${textAt(closes, i)}\t${textAt(volumes, i)}\n`,
    );
  }
}

/** Inside a bulk change. `restores` is the import that the rows came with, where they are held again after a withdrawal. */
export async function storeImport(
  raw: pg.PoolClient,
  importId: number,
  plans: readonly PlannedTable[],
  { actor, source, reason, choices, onProgress }: Omit<Importing, 'files'>,
  restores?: number,
): Promise<void> {
  const total = storedRows(plans);
  let done = 0;
  await db().import.create({ data: { id: importId, actorName: actor.name, source, reason, restores, at: now() } });
  const files = [];
  for (const [number, plan] of plans.entries()) {
    const { table, name, sheet, read, file, downloads } = plan;
    const into =
      table === 'prices'
        ? '"Price" ("importId", file, "row", "securityId", day, close, volume)'
        : '"MarketRow" ("importId", file, "row", "table", key, "values")';
    const chunks = function* (): Generator<string> {
      for (const lines of copyLines(plan, `${importId}\t${number}`)) {
        onProgress?.({ message: `Storing ${name}`, done: (done += lines.length), total });
        yield lines.join('');
      }
    };
    await pipeline(chunks(), raw.query(copyFrom(`COPY ${into} FROM STDIN`)));
    files.push({
      importId,
      number,
      table,
      name,
      ...(sheet && { sheet }),
      ...(downloads && { downloads: toJson(downloads) }),
      read,
      stored: storedRows([plan]),
      mapping: toJson({ ...choices, ...store(file.mapping ?? {}) }),
      sha256: await storeFile(file.bytes),
    });
  }
  await db().importFile.createMany({ data: files });
  const digests = await digestsOf(importId);

  await takeTurn();

  await audit(actor, {
    action: 'data.import',
    summary: `Imported ${plural(total, 'new or changed row')} from ${source}`,
    reason,
    details: { importId, files, digests },
  });
}

/** A file that only repeats stored rows is put on record too, so that they hold if the file that first had them is withdrawn. */
async function hasNewFile(files: readonly GivenFile[], version: number): Promise<boolean> {
  const hashes = new Set(files.map(({ bytes }) => sha256(bytes)));
  const known = await db().importFile.groupBy({
    by: 'sha256',
    where: { sha256: { in: [...hashes] }, importId: { notIn: await withdrawnBy(version) } },
  });
  return known.length < hashes.size;
}

/** Stores what is new in some files, all of it or nothing. The same files again change nothing. */
export async function importMarket(importing: Importing): Promise<TableCounts[]> {
  const { actor, files, choices, onVersion, onWarning, onStored } = importing;
  authorize(actor, 'import data');
  return bulkChange(async (raw) => {
    const stored = await loadMarket();
    if (onVersion !== undefined && onVersion !== stored.version)
      throw conflict('Other data has come in meanwhile. Look at this again, and send it once more.');
    const readings = await readFiles(files, choices, stored.market.data);
    refuseFaulty(readings);
    const plans = await checkedPlan(stored, readings, importing.today);
    // Before it is stored, which takes the lock that votes wait for.
    const warnings = onWarning
      ? [
          ...notesOf(readings),
          ...plans.flatMap(({ name, sheet, notes }) => notes.map((note) => `${fileAndSheet(name, sheet)}: ${note}`)),
          ...warningsOf(stored, plannedDelta(plans, stored.version + 1)),
        ]
      : [];
    if (storedRows(plans) > 0 || (!importing.typed && (await hasNewFile(files, stored.version)))) {
      await storeImport(raw, stored.version + 1, plans, importing);
      await followMarket();
    }
    for (const warning of warnings) onWarning?.(warning);
    const tables = plans.map(countsOf);
    await onStored?.(tables);
    return tables;
  });
}

/** A key imports as an analyst would, under its own name. */
async function importAsKey({
  key,
  file,
}: {
  key: ApiKey | undefined;
  file: GivenFile;
}): Promise<{ tables: TableCounts[]; warnings: string[] }> {
  authorizeKey(key, 'data:write');
  const actor: Actor = { name: `The API key “${key.name}”`, roles: ['analyst'], committeeIds: [] };
  const warnings: string[] = [];
  return {
    tables: await importMarket({
      actor,
      source: 'the API',
      files: [file],
      onWarning: (warning) => warnings.push(warning),
    }),
    warnings,
  };
}

export const importWithKey = heavy('import', importAsKey, ({ file }) => file.bytes.length > HEAVY_BYTES);
