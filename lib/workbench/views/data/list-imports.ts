import { authorize, type Actor } from '../../base/access';
import { db } from '../../base/db';

export interface ListedImport {
  id: number;
  at: string;
  actorName: string;
  source: string;
  reason?: string;
  files: {
    number: number;
    name: string;
    sheet: string | null;
    table: string;
    sha256: string;
    read: number;
    stored: number;
  }[];
  /** The import that its rows came with, where it holds them again. */
  restores?: number;
  withdrawal?: { at: string; actorName: string; reason: string };
}

/** Newest first. */
export async function listImports({ actor, importId }: { actor: Actor; importId?: number }): Promise<ListedImport[]> {
  authorize(actor, 'see market data');
  const imports = await db().import.findMany({
    where: { id: importId, files: { some: {} } },
    include: { files: { orderBy: { number: 'asc' } } },
    orderBy: { id: 'desc' },
  });
  const withdrawals = new Map(
    (await db().import.findMany({ where: { withdraws: { not: null } } })).map((each) => [each.withdraws, each]),
  );
  return imports.map(({ id, at, actorName, source, reason, restores, files }) => {
    const withdrawal = withdrawals.get(id);
    return {
      id,
      at: at.toISOString(),
      actorName,
      source,
      reason: reason ?? undefined,
      files,
      restores: restores ?? undefined,
      withdrawal: withdrawal && {
        at: withdrawal.at.toISOString(),
        actorName: withdrawal.actorName,
        reason: withdrawal.reason ?? '',
      },
    };
  });
}
