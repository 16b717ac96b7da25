import { MEGABYTE } from '../../../files/limits';
import type { SourceFile } from '../../../files/tables/read-table';
import { authorize, type Actor } from '../../base/access';
import { change, db, holdOffImports } from '../../base/db';
import { notFound } from '../../base/errors';
import { sha256 } from '../../base/hash';

const PIECE = 4 * MEGABYTE;

/** Keeps a file as it was given, once however often that is. Returns its hash. */
export async function storeFile(bytes: Buffer): Promise<string> {
  const hash = sha256(bytes);
  const pieces = Math.max(1, Math.ceil(bytes.length / PIECE));
  if ((await db().storedFile.count({ where: { sha256: hash } })) === pieces) return hash;
  for (let piece = 0; piece < pieces; piece++) {
    const data = { sha256: hash, piece, bytes: new Uint8Array(bytes.subarray(piece * PIECE, (piece + 1) * PIECE)) };
    await db().storedFile.createMany({ data, skipDuplicates: true });
  }
  return hash;
}

/** None unless all of it is there, and as it was. */
export async function storedFile(hash: string): Promise<Buffer | undefined> {
  const pieces = await db().storedFile.findMany({ where: { sha256: hash }, orderBy: { piece: 'asc' } });
  const bytes = Buffer.concat(pieces.map((piece) => piece.bytes));
  return sha256(bytes) === hash ? bytes : undefined;
}

export async function storedBytes(hashes: readonly string[]): Promise<number> {
  const [{ bytes }] = await db().$queryRaw<{ bytes: number }[]>`
    SELECT coalesce(sum(octet_length(bytes)), 0)::float8 AS bytes FROM "StoredFile" WHERE sha256 = ANY(${hashes}::text[])`;
  return bytes;
}

export async function originalFile({
  actor,
  importId,
  number,
}: {
  actor: Actor;
  importId: number;
  number: number;
}): Promise<SourceFile> {
  authorize(actor, 'see market data');
  const file = await db().importFile.findFirst({ where: { importId, number } });
  const bytes = file && (await storedFile(file.sha256));
  if (!bytes) throw notFound('There is no such file.');
  return { name: file.name, bytes };
}

/** Uploads are forgotten after a week, and with them the files that were never imported. */
export async function forgetOldUploads(): Promise<void> {
  await db().$executeRaw`DELETE FROM "Upload" WHERE at < now() - interval '7 days'`;
  await change(async () => {
    if (!(await holdOffImports())) return;
    await db().$executeRaw`
      DELETE FROM "StoredFile" AS own WHERE at < now() - interval '7 days'
        AND NOT EXISTS (SELECT FROM "ImportFile" WHERE sha256 = own.sha256)
        AND NOT EXISTS (SELECT FROM "Proposal" WHERE "fileHash" = own.sha256)
        AND NOT EXISTS (SELECT FROM "Upload" WHERE strpos(files::text, own.sha256) > 0)`;
  });
}
