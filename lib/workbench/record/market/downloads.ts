import { z } from 'zod';
import { addDays, type Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import type { ActionRow } from '../../../engine/market/rows';
import type { Download } from '../../../files/layouts/shape';
import { formatDay } from '../../../wording/format';
import { db, fromJson, toDate } from '../../base/db';
import { Prisma } from '../../generated/client';
import { maybeText, text } from '../shapes';
import { marketVersion, withdrawnBy } from './load-market';

// Which closes came from a vendor's history is kept with their file, so that no action is stored beside closes that contain it.

const storedDownloads: z.ZodType<Download[]> = z.array(
  z.looseObject({ id: text, from: text, to: text, adjustedUpTo: maybeText, forDividends: z.boolean().optional() }),
);

export interface FiledDownload extends Download {
  file: string;
  /** None for one that is only planned. */
  importId?: number;
}

export async function downloadsOf(ids: ReadonlySet<string>): Promise<FiledDownload[]> {
  if (ids.size === 0) return [];
  const files = await db().importFile.findMany({
    where: { downloads: { not: Prisma.DbNull }, importId: { notIn: await withdrawnBy(await marketVersion()) } },
    select: { name: true, importId: true, downloads: true },
  });
  return files.flatMap(({ name, importId, downloads }) =>
    fromJson(storedDownloads, downloads).flatMap((each) => (ids.has(each.id) ? { ...each, file: name, importId } : [])),
  );
}

/** Whether no later file has spoken for a close: none has changed it, and no later history has given it again. */
async function stillHolds({ id, importId }: FiledDownload, day: Day, all: readonly FiledDownload[]): Promise<boolean> {
  if (importId === undefined) return true;
  if (
    all.some(
      (other) => other.id === id && (other.importId ?? Infinity) > importId && other.from <= day && day <= other.to,
    )
  )
    return false;
  const later = { gt: importId, notIn: await withdrawnBy(await marketVersion()) };
  return !(await db().price.findFirst({ where: { securityId: id, day: toDate(day), importId: later } }));
}

/** Why an action would count twice in a market, if it would. `isUnmoved` says whether the closes go through it with no jump. */
export async function containedIn(
  market: Market,
  action: ActionRow,
  downloads: readonly FiledDownload[],
  isUnmoved: boolean,
): Promise<string | undefined> {
  const listing = market.listing(action.id);
  const day = listing.lastCloseDay(addDays(action.ex_date, -1));
  const isDividend = action.type === 'cash_dividend' || action.type === 'special_dividend';
  for (const download of downloads) {
    const { id, from, to, adjustedUpTo = '', forDividends, file } = download;
    if (id !== action.id || !day || day < from || day > to) continue;
    const isContained = isDividend
      ? forDividends && day <= adjustedUpTo
      : action.type === 'split' && (isUnmoved || (day === to && day <= adjustedUpTo));
    if (isContained && (await stillHolds(download, day, downloads)))
      return `The closes of ${id} from ${file} are adjusted for its ${action.type.replace('_', ' ')} of ${formatDay(action.ex_date)}, which would count twice. Use closes as traded or a history that gives its splits, or leave the action out`;
  }
  return undefined;
}
