import type { Day } from '../../../engine/day';
import { documentText } from '../../../files/document-text';
import type { SourceFile } from '../../../files/tables/read-table';
import { formatDay } from '../../../wording/format';
import { authorize, type Actor, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db, toDate } from '../../base/db';
import { conflict, invalid, notFound } from '../../base/errors';
import { sha256 } from '../../base/hash';
import { loadMarket } from '../../record/market/load-market';

/** Attaches a report or a piece of news to a company. It counts for every selection from its date on. */
export async function attachDocument(options: {
  actor: Person;
  securityId: string;
  day: Day;
  title?: string;
  file: SourceFile;
}): Promise<void> {
  const { actor, securityId, day, file, title = file.name } = options;
  authorize(actor, 'assess relevance');
  const listing = (await loadMarket()).market.find(securityId);
  if (!listing) throw invalid(`There is no security with the id ${securityId}.`);
  const text = await documentText(file);
  const hash = sha256(file.bytes);

  await change(async () => {
    const twin = await db().document.findFirst({ where: { securityId, sha256: hash }, select: { title: true } });
    if (twin) throw conflict(`This file is attached already, as “${twin.title}”.`);
    const data = {
      securityId,
      day: toDate(day),
      title,
      text,
      sha256: hash,
      original: new Uint8Array(file.bytes),
      authorId: actor.id,
    };
    await db().document.create({ data, select: { id: true } });
    const summary = `Attached “${title}” of ${formatDay(day)} to ${listing.security.name}`;
    await audit(actor, { action: 'document.attach', summary, details: { securityId, day, sha256: hash } });
  });
}

/** The file as it was attached. */
export async function readDocument({ actor, id }: { actor: Actor; id: number }): Promise<SourceFile> {
  authorize(actor, 'see market data');
  const document = await db().document.findUnique({ where: { id }, select: { title: true, original: true } });
  if (!document) throw notFound('There is no such document.');
  return { name: document.title, bytes: Buffer.from(document.original) };
}
