import { cached, lastAtMost } from '../../../engine/collections';
import { dayNumber } from '../../../engine/day';
import { authorize, type Actor } from '../../base/access';
import { audit } from '../../base/audit';
import { bulkChange, db, takeTurn } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { canonical } from '../../base/hash';
import { followMarket } from '../../record/indices/runs';
import { changeBy } from '../../record/market/changes';
import { loadMarket } from '../../record/market/load-market';
import type { StoredMarket } from '../../record/market/market-state';
import { textAt } from '../../record/market/new-rows';
import { touchedBy } from './import-effects';
import { storeImport } from './import-market';
import { planWithdrawal } from './plan-withdrawal';
import type { Touched } from './stored-upload';

/** What becomes of the rows that one file stored. */
export interface FileFate {
  name: string;
  table: string;
  /** Another file says the same, or has replaced them since. */
  stay: number;
  /** An earlier value holds again. */
  revert: number;
  /** Nothing takes their place. */
  go: number;
  /** The first few of those that do not stay. */
  examples: string[];
}

export interface WithdrawalPreview {
  /** Of the market. The form sends it back, so that nobody withdraws on a preview that is out of date. */
  version: number;
  files: FileFate[];
  touched: Touched[];
  warnings: string[];
}

const EXAMPLES = 3;

/** What a market has under a key, as text. */
function valueIn({ rows, prices }: StoredMarket, table: string, key: string): string | undefined {
  if (table !== 'prices') {
    const found = rows.get(table)?.get(key);
    return found && canonical(found.map(({ values }) => canonical(values)).sort());
  }
  const [day, column] = [dayNumber(key.slice(0, 10)), prices.get(key.slice(11))];
  const at = column ? lastAtMost(column.days, day) : -1;
  return column?.days[at] === day ? `${textAt(column.closes, at)} ${textAt(column.volumes, at)}` : undefined;
}

async function fatesOf(gone: number[], stored: StoredMarket, tried: StoredMarket): Promise<FileFate[]> {
  const fates = new Map<string, FileFate>();
  for (const { importId, number, name, table } of await db().importFile.findMany({
    where: { importId: { in: gone } },
    orderBy: [{ importId: 'asc' }, { number: 'asc' }],
  })) {
    const fate = cached(fates, `${name} ${table}`, (): FileFate => ({
      name,
      table,
      stay: 0,
      revert: 0,
      go: 0,
      examples: [],
    }));
    const groups = await db().$queryRaw<{ keys: string[] }[]>`
      SELECT array_agg(day::text || E'\\n' || "securityId" ORDER BY day) AS keys FROM "Price" WHERE "importId" = ${importId} AND file = ${number} GROUP BY "securityId"
      UNION ALL SELECT array_agg(key ORDER BY "row") FROM "MarketRow" WHERE "importId" = ${importId} AND file = ${number} GROUP BY file`;
    for (const key of groups.flatMap(({ keys }) => keys)) {
      const [was, now] = [stored, tried].map((market) => valueIn(market, table, key));
      fate[was === now ? 'stay' : now ? 'revert' : 'go']++;
      const example = key.trim().replaceAll('\n', ' ');
      if (was !== now && fate.examples.length < EXAMPLES && !fate.examples.includes(example))
        fate.examples.push(example);
    }
  }
  return [...fates.values()];
}

export async function previewWithdrawal({
  actor,
  importId,
}: {
  actor: Actor;
  importId: number;
}): Promise<WithdrawalPreview> {
  authorize(actor, 'import data');
  const stored = await loadMarket();
  const { gone, delta, tried, unread } = await planWithdrawal(stored, importId);
  return {
    version: stored.version,
    files: await fatesOf(gone, stored, tried),
    touched: await touchedBy(changeBy(delta, stored, tried), tried),
    warnings: unread.map(
      (name) => `${name} cannot be read again, so any row that it repeats goes too. Upload it again afterwards.`,
    ),
  };
}

/** Makes the next version of the market without an import. Its rows stay on record, for the levels that were made with them. */
export async function withdrawImport({
  actor,
  importId,
  reason,
  onVersion,
}: {
  actor: Actor;
  importId: number;
  reason: string;
  onVersion?: number;
}): Promise<void> {
  authorize(actor, 'import data');
  await bulkChange(async (raw) => {
    const stored = await loadMarket();
    const { source, gone, restorations } = await planWithdrawal(stored, importId);
    if (!reason.trim()) throw invalid('Give your reason for withdrawing it.');
    if (onVersion !== undefined && onVersion !== stored.version)
      throw conflict('Other data has come in since this preview. Load the page again.');
    await takeTurn();
    let { version } = stored;
    for (const withdraws of gone) {
      await db().import.create({ data: { id: ++version, actorName: actor.name, source, withdraws, reason } });
      await audit(actor, {
        action: 'data.withdraw',
        summary: `Withdrew import ${withdraws}, from ${source}`,
        reason,
        details: { importId: version, withdraws },
      });
    }
    for (const { importId: restores, plans } of restorations)
      await storeImport(
        raw,
        ++version,
        plans,
        { actor, source: `import ${restores}, whose rows import ${importId} had stored first` },
        restores,
      );
    await followMarket();
  });
}
