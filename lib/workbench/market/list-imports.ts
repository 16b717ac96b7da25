import { authorize, type Actor } from '../access';
import { db } from '../db';

export interface ImportedFile {
  at: string;
  actorName: string;
  source: string;
  name: string;
  read: number;
  stored: number;
}

export async function listImports({ actor }: { actor: Actor }): Promise<ImportedFile[]> {
  authorize(actor, 'see market data');
  const imports = await db().import.findMany({
    include: { files: { orderBy: { name: 'asc' } } },
    orderBy: { id: 'desc' },
  });
  return imports.flatMap(({ at, actorName, source, files }) =>
    files.map(({ name, read, stored }) => ({ at: at.toISOString(), actorName, source, name, read, stored })),
  );
}
