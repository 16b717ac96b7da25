import { dec } from '../../../engine/decimal';
import type { Exposure } from '../../../themes/exposure';
import { formatDay, listed, plural, spelledOut } from '../../../wording/format';
import { authorize, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { now } from '../../base/clock';
import { change, db, toJson } from '../../base/db';
import { checkUnchanged, stampOf, type Editing } from '../../base/edits';
import { invalid } from '../../base/errors';
import { findOpenReview, type ReviewRef } from '../../record/reviews/stored-review';
import { reviewDesk, themeDesk } from './desks';
import { queueAt } from './queue';
import type { Queue, QueueEntry } from './stored-queue';
import type { Verdict } from './verdicts';

/** A review, or a theme's own page. */
export type Place = ReviewRef | { themeId: string };

/** A verdict as it is typed. */
export interface Judgement {
  securityId: string;
  relevant: boolean;
  category?: string;
  reason: string;
  exposure?: Omit<Exposure, 'document'> & { documentId?: number };
}

type Given = Omit<Verdict, 'authorId' | 'authorName' | 'carriedOver'>;

export interface OpenDesk {
  queue: Queue;
  title: string;
  indexId?: string;
  owner: { reviewId: string } | { theme: string };
}

export async function openDesk(actor: Person, place: Place, also: readonly string[] = []): Promise<OpenDesk> {
  if ('themeId' in place) {
    authorize(actor, 'assess relevance');
    const queue = await queueAt(await themeDesk(place.themeId), { also });
    return { queue, title: `the theme “${queue.theme.name}”`, owner: { theme: place.themeId } };
  }
  const subject = await findOpenReview(actor, 'assess relevance', place);
  const { id: reviewId, proposal } = subject.review;
  return {
    queue: await queueAt(await reviewDesk(subject), { also }),
    title: `“${proposal.title}”`,
    indexId: place.indexId,
    owner: { reviewId },
  };
}

/** What an assessor has before them. */
const assessedPartOf = ({ evidenceHash, verdict }: QueueEntry): unknown => [evidenceHash, verdict];

export const stampsOf = ({ entries }: Queue): Record<string, string> =>
  Object.fromEntries(entries.map((entry) => [entry.id, stampOf(assessedPartOf(entry))]));

const FIRST_FISCAL_YEAR = 1980;

function checkedExposure(
  { documentId, ...stated }: NonNullable<Judgement['exposure']>,
  { name, documents }: QueueEntry,
): Exposure | undefined {
  const { share, fiscalYear, page } = stated;
  const document = documents.find(({ id }) => id === documentId);
  if (share !== undefined && !fiscalYear) throw invalid('Give the fiscal year of the revenue share.');
  if (fiscalYear && share === undefined)
    throw invalid('Give the revenue share of that fiscal year, or leave the year out.');
  if (share !== undefined && (dec(share).lt(0) || dec(share).gt(1)))
    throw invalid('Give a revenue share from 0 to 100 percent.');
  if (fiscalYear && (fiscalYear < FIRST_FISCAL_YEAR || fiscalYear > now().getUTCFullYear() + 1))
    throw invalid(`${fiscalYear} is no fiscal year that has been reported. Give it with four digits.`);
  if (documentId !== undefined && !document)
    throw invalid(`That document is not among those of ${name} that count here. Choose another.`);
  if (page && !document) throw invalid('Say which document that page is in. Attach it first, if it is not there.');
  const exposure = { ...stated, document: document && { id: document.id, title: document.title } };
  return Object.values(exposure).some((part) => part !== undefined) ? exposure : undefined;
}

export function checkedVerdict(
  { securityId, relevant, category, reason, exposure }: Judgement,
  entry: QueueEntry,
  categories: readonly string[],
): Given {
  const categorised = relevant && categories.length > 0;
  if (categorised && !categories.includes(category ?? ''))
    throw invalid(`Choose its category: ${listed(categories.map(spelledOut), 'or')}.`);
  if (!reason.trim()) throw invalid('Give the reason for your verdict.');
  return {
    securityId,
    relevant,
    reason,
    category: categorised ? category : undefined,
    exposure: relevant && exposure ? checkedExposure(exposure, entry) : undefined,
    evidenceHash: entry.evidenceHash,
  };
}

/** Inside a change, which must put them on the audit trail too. */
export async function storeAssessments(
  actor: Person,
  { owner }: OpenDesk,
  verdicts: readonly Given[],
  carriedOver = false,
): Promise<void> {
  await db().assessment.createMany({
    data: verdicts.map(({ exposure, ...verdict }) => ({
      ...verdict,
      ...owner,
      exposure: exposure && toJson(exposure),
      carriedOver,
      authorId: actor.id,
      at: now(),
    })),
  });
}

/** Records a verdict on one company. A later one supersedes it. */
export function assessCompany(given: Place & Judgement & Editing & { actor: Person }): Promise<void> {
  return change(async () => {
    const { actor, securityId, seen } = given;
    const desk = await openDesk(actor, given, [securityId]);
    const entry = desk.queue.entries.find(({ id }) => id === securityId);
    if (!entry) throw invalid(`There is no security with the id ${securityId}.`);
    checkUnchanged(seen, assessedPartOf(entry), `The evidence on ${entry.name}, or its verdict,`);
    const { reason, ...verdict } = checkedVerdict(given, entry, desk.queue.categories);
    await storeAssessments(actor, desk, [{ ...verdict, reason }]);
    const summary = `Judged ${entry.name} ${verdict.relevant ? 'relevant' : 'not relevant'} for ${desk.title}`;
    await audit(actor, {
      action: 'relevance.assess',
      indexId: desk.indexId,
      summary,
      reason,
      details: { ...desk.owner, ...verdict },
    });
  });
}

export const canCarryOver = ({ open, unchanged, verdict }: QueueEntry): boolean => open && unchanged && !verdict;

/** Gives last time's verdict to every open company of which nothing new is known. Returns how many. */
export function carryOverVerdicts({ actor, ...place }: Place & { actor: Person }): Promise<number> {
  return change(async () => {
    const desk = await openDesk(actor, place);
    const verdicts = desk.queue.entries.filter(canCarryOver).flatMap(({ id, last, evidenceHash }) => {
      if (!last) return [];
      const { relevant, category, exposure, reason = `Judged so on ${formatDay(last.day)}.` } = last;
      return { securityId: id, relevant, category, exposure, reason, evidenceHash };
    });
    if (verdicts.length === 0) return 0;
    await storeAssessments(actor, desk, verdicts, true);
    const summary = `Carried over ${plural(verdicts.length, 'unchanged verdict')} for ${desk.title}`;
    await audit(actor, {
      action: 'relevance.carry-over',
      indexId: desk.indexId,
      summary,
      details: { ...desk.owner, verdicts },
    });
    return verdicts.length;
  });
}
