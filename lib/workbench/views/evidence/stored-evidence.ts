import { compareText } from '../../../engine/collections';
import { addDays, type Day } from '../../../engine/day';
import { entryOf, type Entry } from '../../base/audit';
import { db, fromJson, toDate, toDay } from '../../base/db';
import type { Level, Prisma } from '../../generated/client';
import { anyReasons } from '../../record/indices/stored-days';
import { deltaOf } from '../../record/market/load-market';
import { storedFile } from '../../record/market/stored-files';
import { pricesOfEach } from '../../record/market/stored-prices';
import { rowsOf } from '../../record/market/stored-rows';
import { storedPolicy } from '../../record/proposals/proposal';
import { versionOf } from './check-record';
import type { Evidence, ProposalRecord } from './evidence';

/** An import's entry has a digest for each security, so a page can be large. */
const PAGE = 500;

/** Oldest first. */
export async function readEntries(where: Prisma.AuditEntryWhereInput = {}): Promise<Entry[]> {
  const entries: Entry[] = [];
  for (;;) {
    const page = await db().auditEntry.findMany({
      where: { AND: [where, { number: { gt: entries.at(-1)?.number } }] },
      orderBy: { number: 'asc' },
      take: PAGE,
    });
    for (const row of page) entries.push(entryOf(row));
    if (page.length < PAGE) return entries;
  }
}

async function* readProposals(where?: Prisma.ProposalWhereInput): AsyncGenerator<ProposalRecord> {
  const proposals = await db().proposal.findMany({
    where,
    orderBy: { createdAt: 'asc' },
    include: { announcement: { select: { publication: { omit: { words: true } } } } },
  });
  for (const { id, kind, status, title, indexId, day, announcement } of proposals) {
    const rows = await db().submission.findMany({
      where: { proposalId: id },
      omit: { id: true, at: true },
      orderBy: { number: 'asc' },
      include: { votes: { select: { voterId: true, choice: true, reason: true }, orderBy: { at: 'asc' } } },
    });
    const { slug, texts, facts, chainNumber = 0, chainHead = '', at } = announcement?.publication ?? {};
    yield {
      id,
      kind,
      status,
      title,
      indexId,
      day: day ? toDay(day) : undefined,
      submissions: rows.map((row) => ({ ...row, policy: fromJson(storedPolicy, row.policy) })),
      publication: slug && at ? { slug, texts, facts, chainNumber, chainHead, at: at.toISOString() } : undefined,
    };
  }
}

const DAYS_AHEAD = 100;

/** Reads an index's levels some months at a time, since most runs are of one day and follow each other. */
function levelReader(): Evidence['levelsOf'] {
  const read = new Map<string, { from: Day; to: Day; rows: (Level & { date: Day })[] }>();
  return async ({ indexId, from, to, revision, marketVersion, edition }, variants) => {
    let known = read.get(indexId);
    if (!known || from < known.from || to > known.to) {
      const last = addDays(to, DAYS_AHEAD);
      const rows = await db().level.findMany({ where: { indexId, day: { gte: toDate(from), lte: toDate(last) } } });
      read.set(indexId, (known = { from, to: last, rows: rows.map((row) => ({ ...row, date: toDay(row.day) })) }));
    }
    return known.rows
      .filter((row) => from <= row.date && row.date <= to && variants.includes(row.variant))
      .filter((row) => row.revision === revision && row.marketVersion === marketVersion && row.edition === edition)
      .map(({ variant, date, level, divisor, reasons }) => ({
        variant,
        day: date,
        level: level.toFixed(),
        divisor: divisor?.toFixed(),
        reasons: fromJson(anyReasons, reasons),
      }))
      .sort((a, b) => compareText(a.day, b.day) || variants.indexOf(a.variant) - variants.indexOf(b.variant));
  };
}

const IMPORTS_AHEAD = 20;

/** Reads the closes of some imports ahead, since most are of one day and are asked for one after the other. */
function deltaReader(): Evidence['deltaOf'] {
  let ahead: { ids: number[]; pricesOf: Awaited<ReturnType<typeof pricesOfEach>> } | undefined;
  return async (importIds) => {
    const [first] = importIds;
    if (importIds.length !== 1) return deltaOf(importIds);
    if (!ahead?.ids.includes(first)) {
      const ids = Array.from({ length: IMPORTS_AHEAD }, (_, i) => first + i);
      ahead = { ids, pricesOf: await pricesOfEach(ids) };
    }
    const prices = ahead.pricesOf?.(first);
    return prices ? { rows: await rowsOf(importIds), prices: [prices] } : deltaOf(importIds);
  };
}

/** The record in the database: of some indices and the market, or all of it. Nothing in it comes from a cache. */
export async function storedEvidence(entries: Entry[], indexIds?: string[]): Promise<Evidence> {
  const indices = await db().index.findMany({
    where: { id: { in: indexIds } },
    include: { rulebooks: { orderBy: { version: 'asc' } } },
  });
  return {
    entries,
    indices: indices.map(({ id, liveDate, rulebooks }) => ({
      id,
      liveDate: toDay(liveDate),
      versions: rulebooks.map(({ version, effectiveFrom, content }) =>
        versionOf(version, toDay(effectiveFrom), content),
      ),
    })),
    imports: await db().import.findMany({ select: { id: true, withdraws: true }, orderBy: { id: 'asc' } }),
    proposals: () => readProposals(indexIds && { OR: [{ indexId: { in: indexIds } }, { indexId: null }] }),
    attached: ({ sha256 }) => storedFile(sha256),
    deltaOf: deltaReader(),
    levelsOf: levelReader(),
  };
}
