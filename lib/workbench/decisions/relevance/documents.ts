import type { Day } from '../../../engine/day';
import { documentText, isPdf } from '../../../files/document-text';
import type { SourceFile } from '../../../files/tables/read-table';
import { formatDay } from '../../../wording/format';
import { authorize, type Actor, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { latestDay } from '../../base/clock';
import { change, db, toDate, toDay } from '../../base/db';
import { conflict, invalid, notFound } from '../../base/errors';
import { sha256 } from '../../base/hash';
import { heavy, HEAVY_BYTES } from '../../base/heavy';
import { loadMarket } from '../../record/market/load-market';
import { universeOf } from '../../record/themes/stored-universe';

/** For a query: those that count. */
export const STANDING_DOCUMENTS = { withdrawal: null } as const;

export const wordsOf = heavy('document', documentText, ({ bytes }) => bytes.length > HEAVY_BYTES);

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
  const company = universeOf(await loadMarket()).byId.get(securityId);
  if (!company) throw invalid(`There is no security with the id ${securityId}.`);
  const latest = await latestDay();
  if (day > latest) throw invalid(`${formatDay(day)} is still to come. Give the day on which the document appeared.`);
  const text = await wordsOf(file);
  const hash = sha256(file.bytes);

  await change(async () => {
    const twin = await db().document.findFirst({
      where: { securityId, sha256: hash, ...STANDING_DOCUMENTS },
      select: { title: true, day: true },
    });
    if (twin)
      throw conflict(
        `This file is attached already, as “${twin.title}” of ${formatDay(toDay(twin.day))}. To redate it, withdraw that one first, on the company's page under Data.`,
      );
    const data = {
      securityId,
      day: toDate(day),
      title,
      text,
      sha256: hash,
      original: new Uint8Array(file.bytes),
      authorId: actor.id,
    };
    const { id: documentId } = await db().document.create({ data, select: { id: true } });
    const summary = `Attached “${title}” of ${formatDay(day)} to ${company.name}`;
    await audit(actor, { action: 'document.attach', summary, details: { documentId, securityId, day, sha256: hash } });
  });
}

/** The file as it was attached. */
export async function readDocument({ actor, id }: { actor: Actor; id: number }): Promise<SourceFile> {
  authorize(actor, 'see market data');
  const document = await db().document.findUnique({ where: { id }, select: { title: true, original: true } });
  if (!document) throw notFound('There is no such document.');
  const bytes = Buffer.from(document.original);
  const [extension, usual] = isPdf(bytes) ? ['pdf', /\.pdf$/i] : ['txt', /\.(txt|md)$/i];
  return { name: usual.test(document.title) ? document.title : `${document.title}.${extension}`, bytes };
}

/** Sets a document aside. It stays on record, and a verdict that rested on it is open again. */
export function withdrawDocument({
  actor,
  documentId,
  reason,
}: {
  actor: Person;
  documentId: number;
  reason: string;
}): Promise<void> {
  return change(async () => {
    authorize(actor, 'assess relevance');
    const document = await db().document.findUnique({
      where: { id: documentId },
      select: { title: true, securityId: true, withdrawal: true },
    });
    if (!document) throw notFound('There is no such document.');
    if (document.withdrawal) throw conflict(`${document.withdrawal.authorName} has withdrawn this already.`);
    if (!reason.trim()) throw invalid('Give your reason for withdrawing it.');
    const { title, securityId } = document;
    await db().documentWithdrawal.create({ data: { documentId, reason, authorName: actor.name } });
    const name = universeOf(await loadMarket()).byId.get(securityId)?.name ?? securityId;
    await audit(actor, {
      action: 'document.withdraw',
      summary: `Withdrew “${title}” from ${name}`,
      reason,
      details: { documentId, securityId },
    });
  });
}

export interface ListedDocument {
  id: number;
  title: string;
  day: Day;
  authorName: string;
  withdrawal?: { reason: string; authorName: string };
}

/** Newest first, whatever their date, and the withdrawn ones too. */
export async function documentsOf(securityId: string): Promise<ListedDocument[]> {
  const rows = await db().document.findMany({
    where: { securityId },
    select: {
      id: true,
      title: true,
      day: true,
      author: { select: { name: true } },
      withdrawal: { select: { reason: true, authorName: true } },
    },
    orderBy: [{ day: 'desc' }, { id: 'desc' }],
  });
  return rows.map(({ id, title, day, author, withdrawal }) => ({
    id,
    title,
    day: toDay(day),
    authorName: author.name,
    withdrawal: withdrawal ?? undefined,
  }));
}
