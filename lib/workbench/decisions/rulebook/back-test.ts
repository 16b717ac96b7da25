import { setImmediate as breathe } from 'node:timers/promises';
import * as z from 'zod';
import { total } from '../../../engine/market/returns';
import { variantsOf, type RulebookFamily } from '../../../engine/rulebook/family';
import { rulebookSchema, type Rulebook } from '../../../engine/rulebook/schema';
import { ruleChangeTable } from '../../../wording/announcements/layout';
import { changedParagraphs } from '../../../wording/rule-changes';
import { descriptionHint, wordedChanges } from '../../../wording/rule-words';
import type { SheetTable } from '../../../wording/sheet';
import { underlyingMismatches } from '../../../wording/underlyings';
import { authorize, may, type Actor } from '../../base/access';
import { change, db, fromJson, toJson } from '../../base/db';
import { invalid, notFound } from '../../base/errors';
import { enqueue } from '../../base/queue';
import { Prisma } from '../../generated/client';
import { familyOf, getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { compareHistories, compareVariants, storedComparison, type Comparison } from './comparison';
import { baseOf, draftedIndex, latestVersion, loadDraft, type DraftRef } from './drafts';
import { historyOf, historyOfSeries } from './history';
import { themeHindsight } from './theme-hindsight';

export interface BackTestView {
  id: string;
  index?: StoredIndex;
  yaml: string;
  rulebook: Rulebook;
  family: RulebookFamily;
  done: number;
  total: number;
  /** None while it runs. */
  comparison?: Comparison;
  /** Against the version that it was written from. */
  changes: SheetTable[];
  /** What another index would select is not for this one's committee to read. */
  againstItself: boolean;
  /** The latest version, where the draft was written from an earlier one. */
  overtakenBy?: number;
  /** Where the rules change and their description does not. */
  description?: { text: string; isStale: boolean };
  mayAct: boolean;
}

export const storedFamily: z.ZodType<RulebookFamily> = z.object({
  rulebook: rulebookSchema,
  dependencies: z.array(rulebookSchema),
});
const storedFamilies = z.array(storedFamily);

const PROGRESS_MS = 400;

/** Queues a draft's back-test. A change is compared with the index's own rules, unless another index is named. */
export function startBackTest({
  yaml,
  against,
  basedOn,
  ...ref
}: DraftRef & { yaml: string; against?: string; basedOn?: number }): Promise<string> {
  return change(async () => {
    const index = await draftedIndex(ref);
    const families = [await loadDraft(yaml, index)];
    const series = against?.startsWith('series:') ? against.slice('series:'.length) : undefined;
    if (series !== undefined && !(await loadMarket()).market.lastSeriesDay(series))
      throw invalid('There is no such series. Choose another.');
    const other = series ? undefined : against ? await getIndex(against) : index;
    if (other) {
      authorize(ref.actor, 'see what is not yet public', other);
      families.push(await familyOf({ ...other, rulebook: latestVersion(other).rulebook }));
    }
    return queueBackTest(
      yaml,
      families,
      index && { indexId: index.id, basedOn: basedOn ?? latestVersion(index).version },
      series,
    );
  });
}

/** Inside a change. The draft's family comes first. Returns the back-test's id. */
export async function queueBackTest(
  yaml: string,
  families: readonly RulebookFamily[],
  replacing?: { indexId: string; basedOn: number },
  series?: string,
): Promise<string> {
  const { id } = await db().backTest.create({
    data: { ...replacing, series, yaml, families: toJson(families) },
    select: { id: true },
  });
  await enqueue('back-test', { id });
  return id;
}

/** The job. Both sides run by the rules alone on one market, so that only the rules make the difference. */
export async function runBackTest({ id }: { id: string }): Promise<void> {
  const stored = await db().backTest.findUnique({ where: { id } });
  if (!stored || stored.result) return;
  const families = fromJson(storedFamilies, stored.families);
  const present = await loadMarket();
  const { market } = present;
  const kinds = variantsOf(families[0].rulebook).slice(1);
  const days = total(
    [...families, ...kinds.map(() => families[0])].map(
      ({ rulebook: { calendar, start } }) =>
        market.calendars.get(calendar).openDays(start.date, market.lastPriceDay ?? start.date).length,
    ),
  );

  let [done, reported] = [0, 0];
  const onDay = async (): Promise<void> => {
    done++;
    // The worker's other jobs, and its clock, get their turn.
    await breathe();
    if (Date.now() - reported < PROGRESS_MS) return;
    reported = Date.now();
    await db().backTest.updateMany({ where: { id }, data: { done, total: Math.max(days, done) } });
  };
  const histories = [];
  for (const family of families) histories.push(await historyOf(family, market, onDay));
  const variants = [histories[0]];
  for (const kind of kinds) variants.push(await historyOf(families[0], market, onDay, kind));
  const names = families.map(({ rulebook }, i) =>
    i === 0 ? 'The draft' : rulebook.id === stored.indexId ? 'The current version' : rulebook.name,
  );
  const [{ rulebook: own }, other] = families;
  const cautions =
    other && other.rulebook.currency !== own.currency
      ? [`${names[1]} is in ${other.rulebook.currency}, and is not converted.`]
      : [];
  cautions.push(...underlyingMismatches(families[0]), ...themeHindsight(present, own, histories[0]));
  if (stored.series) {
    histories.push(historyOfSeries(market, stored.series));
    names.push(`The series ${stored.series}`);
    cautions.push('The series is taken as a level, as it was imported, and is not converted.');
  }
  const result = {
    ...compareHistories(histories, names, (security) => market.listing(security).security.name),
    ...compareVariants(own, variants),
    cautions,
  };
  await db().backTest.updateMany({ where: { id }, data: { result: toJson(result) } });
}

export async function viewBackTest({ actor, id }: { actor: Actor; id: string }): Promise<BackTestView> {
  authorize(actor, 'see what is not yet public');
  const stored = await db().backTest.findUnique({ where: { id } });
  if (!stored) throw notFound('There is no such back-test.');
  const [family, other] = fromJson(storedFamilies, stored.families);
  const { rulebook } = family;
  const index = stored.indexId ? await getIndex(stored.indexId) : undefined;
  // It shows what both would select, which can be a review that is not yet announced.
  authorize(actor, 'see what is not yet public', index);
  if (other) authorize(actor, 'see what is not yet public', await getIndex(other.rulebook.id));
  const base = index && baseOf(index, stored.basedOn);
  const was = base?.rulebook;
  const latest = index && latestVersion(index);
  return {
    id,
    index,
    rulebook,
    family,
    yaml: stored.yaml,
    done: stored.done,
    total: stored.total,
    comparison: stored.result ? fromJson(storedComparison, stored.result) : undefined,
    changes: (was ? [ruleChangeTable(wordedChanges(was, rulebook)), changedParagraphs(was, rulebook)] : []).filter(
      ({ rows }) => rows.length > 0,
    ),
    overtakenBy: latest?.hash === base?.hash ? undefined : latest?.version,
    description: was && descriptionHint(was, rulebook),
    againstItself: other?.rulebook.id === index?.id,
    mayAct: may(actor, index ? 'propose' : 'add an index', index),
  };
}

export async function resumeBackTests(): Promise<void> {
  for (const { id } of await db().backTest.findMany({
    where: { result: { equals: Prisma.DbNull } },
    select: { id: true },
  }))
    await enqueue('back-test', { id });
}
