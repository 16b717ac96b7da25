import { listed } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db, holdOffImports } from '../../base/db';
import { conflict, invalid, notFound } from '../../base/errors';
import { enqueue } from '../../base/queue';
import { resumeHeldRuns } from '../../record/indices/runs';
import { marketVersion, withdrawnBy } from '../../record/market/load-market';

/** The securities that only this import names, and that later data or an index's state relies on. */
async function reliedOn(importId: number, withdrawn: number[]): Promise<string[]> {
  const gone = [importId, ...withdrawn];
  const rows = await db().$queryRaw<{ key: string }[]>`
    WITH own AS (
      SELECT key FROM "MarketRow" WHERE "table" = 'securities' AND "importId" = ${importId}
      EXCEPT SELECT key FROM "MarketRow" WHERE "table" = 'securities' AND "importId" <> ALL(${gone}::int[])
    )
    SELECT key FROM own
    WHERE EXISTS (SELECT FROM "Price" WHERE "securityId" = own.key AND "importId" <> ALL(${gone}::int[]))
      OR key IN (SELECT unnest(ARRAY["values" ->> 'id', "values" ->> 'other_id']) FROM "MarketRow" WHERE "importId" <> ALL(${gone}::int[]))
      OR key IN (SELECT jsonb_array_elements(components) ->> 'id' FROM "Checkpoint")
    ORDER BY key LIMIT 5`;
  return rows.map(({ key }) => key);
}

/** Makes a next version of the market without an import. Its rows stay on record, for the levels that were made with them. */
export function withdrawImport({
  actor,
  importId,
  reason,
}: {
  actor: Actor;
  importId: number;
  reason: string;
}): Promise<void> {
  return change(async () => {
    authorize(actor, 'import data');
    if (!(await holdOffImports())) throw conflict('An import is under way. Try again when it is done.');
    const version = await marketVersion();
    const [found, withdrawn] = [
      await db().import.findFirst({ where: { id: importId, files: { some: {} } } }),
      await withdrawnBy(version),
    ];
    if (!found) throw notFound('There is no such import.');
    if (withdrawn.includes(importId)) throw conflict('This import is withdrawn already.');
    if (!reason.trim()) throw invalid('Give your reason for withdrawing it.');
    const needed = await reliedOn(importId, withdrawn);
    if (needed.length > 0)
      throw conflict(
        `An index or a later import relies on securities that came with this one, such as ${listed(needed)}. Withdraw the later import first, or import corrected rows instead.`,
      );

    await db().import.create({
      data: { id: version + 1, actorName: actor.name, source: found.source, withdraws: importId, reason },
    });
    await enqueue('find-corrections', {});
    await resumeHeldRuns();
    await audit(actor, {
      action: 'data.withdraw',
      summary: `Withdrew import ${importId}, from ${found.source}`,
      reason,
      details: { importId: version + 1, withdraws: importId },
    });
  });
}
