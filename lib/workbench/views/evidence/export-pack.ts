import { zipSync } from 'fflate';
import { stringify } from 'yaml';
import { stepDays } from '../../../engine/basket/rebalance';
import { compareText, groupBy } from '../../../engine/collections';
import { earlier, later, type Day } from '../../../engine/day';
import { themeOf, variantsOf } from '../../../engine/rulebook/family';
import { isBasket } from '../../../engine/rulebook/kind';
import { parseRulebook } from '../../../engine/rulebook/schema';
import type { Plan } from '../../../engine/selection/types';
import type { Stored } from '../../../engine/stored';
import { rulebookYaml } from '../../../files/rulebooks/write-rulebook';
import type { SourceFile } from '../../../files/tables/read-table';
import { layOut } from '../../../wording/announcements/layout';
import { formatDay, formatMoment } from '../../../wording/format';
import { notOfficial } from '../../../wording/rulebook';
import { textRows } from '../../../wording/sheet';
import { authorize, type Actor } from '../../base/access';
import { audit, type Entry } from '../../base/audit';
import { actionsThat, traitsOf } from '../../base/audit-actions';
import { change, db, fromJson, snapshot } from '../../base/db';
import { invalid, notFound } from '../../base/errors';
import { sha256 } from '../../base/hash';
import { heavy } from '../../base/heavy';
import { demoNote } from '../../base/workspace';
import { storedFacts, storedTexts } from '../../record/announcements/stored-facts';
import type { LevelRecord } from '../../record/indices/stored-days';
import { familyOf, getIndex, versionOn, type StoredIndex } from '../../record/indices/stored-index';
import { themeVersions } from '../../record/market/decided-themes';
import { deltaOf, loadMarket } from '../../record/market/load-market';
import { attachmentIn } from '../../record/proposals/attachment';
import { storyOf } from '../../record/proposals/matter';
import { latestSubmission } from '../../record/proposals/proposal';
import { reviewContent } from '../../record/proposals/review-content';
import { isBinding } from '../../record/proposals/status';
import { reviewsOf, type StoredReview } from '../../record/reviews/stored-review';
import { DETAILS } from './entry-details';
import { afterRun, isStep, isVote, levelRuns, marketsOf, type IndexRecord, type ProposalRecord } from './evidence';
import { folderOf, folderOfDelta, lastKnown, type Folder } from './market-files';
import {
  levelsTable,
  MANIFEST,
  manifestSchema,
  PACK_FORMAT,
  PACK_PATHS,
  votesTable,
  weightsTable,
  type Manifest,
} from './pack-format';
import { readEntries, storedEvidence } from './stored-evidence';
import { mattersTable, verdictsTable } from './story-tables';

export interface PackRequest {
  actor: Actor;
  indexId: string;
  from?: Day;
  to?: Day;
  /** In place of a period. */ scheduledDay?: Day;
}

interface Extent {
  from: Day;
  to: Day;
  /** The pack holds the record up to this audit entry. */ last: number;
}

async function firstDayAfter(index: StoredIndex, { rebalanceDay, context, proposal }: StoredReview): Promise<Day> {
  const { market } = await loadMarket();
  const { rulebook } = versionOn(index, rebalanceDay);
  const submission = await latestSubmission(proposal.id);
  const targets = submission ? fromJson(reviewContent, submission.content).plan.targets : [];
  const steps = isBasket(rulebook)
    ? stepDays(rulebook, market, [...context.current, ...targets.map(({ id }) => id)], rebalanceDay)
    : [];
  return market.calendars.get(rulebook.calendar).shift(steps.at(-1) ?? rebalanceDay, 1);
}

/** A review runs from its selection day to the first level of its new composition. */
async function extentOf(
  index: StoredIndex,
  { scheduledDay, ...period }: PackRequest,
  entries: Entry[],
): Promise<Extent> {
  const { rulebook, lastDay = '' } = index;
  const review = scheduledDay && (await reviewsOf(index)).find((each) => each.scheduledDay === scheduledDay);
  if (scheduledDay && !review) throw notFound('There is no such review, or it has not opened yet.');

  const { from = rulebook.start.date, to = lastDay } = review
    ? {
        from: review.context.selectionDay,
        to: await firstDayAfter(index, review),
      }
    : period;
  if (to < from) throw invalid('The period ends before it starts. Swap its dates.');
  const runs = levelRuns(entries).filter(
    (run) =>
      run.indexId === index.id &&
      run.from <= later(to, run.withdrawn.at(0) ?? '') &&
      later(run.to, run.withdrawn.at(-1) ?? '') >= from,
  );
  if (runs.length === 0)
    throw invalid(
      lastDay
        ? `There are levels from ${formatDay(rulebook.start.date)} to ${formatDay(lastDay)}. Choose a period among them.`
        : 'This index has no levels yet.',
    );

  const told = review ? ((await storyOf(review.proposal)).at(-1)?.number ?? 0) : 0;
  // All that was decided while a level of the period was the last, or by its end on the clock.
  const next = levelRuns(entries).find((run) => run.indexId === index.id && run.from > to)?.number ?? Infinity;
  const decided = review ? undefined : entries.findLast(({ number, at }) => number < next || at.slice(0, 10) <= to);
  const last = Math.max(runs[runs.length - 1].number, told, decided?.number ?? 0);
  return { from, to: earlier(to, lastDay), last };
}

/** A proposal as it stood after some entries. None if it had not been opened. */
function asAfter(
  proposal: ProposalRecord,
  steps: Entry[] | undefined,
  votes: ReadonlySet<string>,
): ProposalRecord | undefined {
  const status = steps && traitsOf(steps[steps.length - 1]).status;
  if (!steps || !status) return undefined;
  const submissions = proposal.submissions
    .slice(0, steps.filter((step) => traitsOf(step).status === 'submitted').length)
    .map((submission) => ({
      ...submission,
      votes: submission.votes.filter(({ voterId }) => votes.has(`${submission.hash} ${voterId}`)),
    }));
  return { ...proposal, status, submissions, publication: status === 'published' ? proposal.publication : undefined };
}

const readMe = ({ rulebook }: StoredIndex, { from, to }: Extent, last: Entry, demo?: string): string =>
  [
    `Evidence for the ${rulebook.name}, from ${from} to ${to}.`,
    `It holds the record up to audit entry ${last.number}, of ${formatMoment(last.at)}, with any decision that was not yet public then.`,
    notOfficial(rulebook),
    demo,
    '',
    '"quorum replay THIS.zip" checks it, and calculates its weights and levels again with no database.',
    '',
    'levels.csv, weights.csv  What was published and approved in the period.',
    'votes.csv                Who voted how, and why.',
    'matters.csv              Each step of each decision, with the file that holds it and its address in the workspace.',
    'verdicts.csv             Each theme verdict, with its own date, reason and sign-off.',
    'announcements/           What the public was told.',
    'attachments/             The notices and documents that went with decisions, each under its SHA-256.',
    'rulebooks/               Each version of the rules.',
    'themes/                  Each version of its theme.',
    'market/                  The inputs as last known, with decided prices and actions in them.',
    'record/                  What a replay reads: each import, decision, level and audit entry. It reaches',
    '                         back to the start of the index, since each level rests on the one before.',
    'manifest.json            The SHA-256 of every file. Its own is in the audit trail of the workspace.',
    '',
  ]
    .filter((line) => line !== undefined)
    .join('\n');

function announcementText({
  texts,
  facts,
  at,
  chainNumber,
  chainHead,
}: NonNullable<ProposalRecord['publication']>): string {
  const { title, statement, tables, disclaimer } = layOut(fromJson(storedFacts, facts), 'en');
  const figures = tables.map((table) => [table.title, ...textRows(table).map((cells) => cells.join(' | '))].join('\n'));
  return `${[title, fromJson(storedTexts, texts).en, statement, ...figures, disclaimer, `Published ${at}. Audit entry ${chainNumber}: ${chainHead}`].filter(Boolean).join('\n\n')}\n`;
}

async function packFiles(index: StoredIndex, request: PackRequest): Promise<{ files: Folder; manifest: Manifest }> {
  const ids = [index.id, ...(await familyOf(index)).dependencies.map(({ id }) => id)];
  const onMarket = actionsThat(({ topic }) => topic === 'data' || topic === 'decisions' || topic === 'votes');
  const all = await readEntries({ OR: [{ indexId: { in: ids } }, { indexId: null, action: { in: onMarket } }] });
  const extent = await extentOf(index, request, all);
  const entries = all.filter(({ number }) => number <= extent.last);
  const evidence = await storedEvidence(entries, ids);
  const files: Folder = new Map();
  const put = (name: string, content: unknown): unknown =>
    files.set(name, Buffer.from(typeof content === 'string' ? content : JSON.stringify(content, undefined, 1)));
  const putAll = (prefix: string, folder: Folder): void =>
    folder.forEach((bytes, name) => files.set(prefix + name, bytes));

  const indices = evidence.indices.map(({ id, liveDate, versions }) => ({
    id,
    liveDate,
    versions: versions.slice(
      0,
      entries.filter((entry) => traitsOf(entry).stores === 'rulebook' && entry.indexId === id).length,
    ),
  }));
  for (const { indexId, version, content } of await db().rulebookVersion.findMany({
    where: { indexId: { in: ids } },
  })) {
    if (version > (indices.find(({ id }) => id === indexId)?.versions.length ?? 0)) continue;
    put(PACK_PATHS.rulebook(indexId, version), content);
    put(`rulebooks/${indexId}-v${version}.yaml`, rulebookYaml(parseRulebook(content)));
  }

  const steps = groupBy(entries.filter(isStep), (entry) => DETAILS.step(entry).proposalId);
  const votes = new Set(entries.filter(isVote).map((entry) => `${DETAILS.vote(entry).hash} ${entry.actorId}`));
  const plans: Stored<Plan>[] = [];
  for await (const stored of evidence.proposals()) {
    const proposal = asAfter(stored, steps.get(stored.id), votes);
    if (!proposal) continue;
    const { id, kind, status, indexId, submissions, publication } = proposal;
    put(PACK_PATHS.decision(kind, id), proposal);
    for (const attachment of submissions.flatMap(({ inputs }) => attachmentIn(inputs) ?? [])) {
      const bytes = await evidence.attached(attachment);
      if (bytes) files.set(PACK_PATHS.attachment(attachment), bytes);
    }
    if (publication) put(`announcements/${publication.slug}.txt`, announcementText(publication));
    if (kind === 'review' && indexId === index.id && isBinding(status))
      plans.push(fromJson(reviewContent, submissions[submissions.length - 1].content).plan);
  }

  let levels: LevelRecord[] = [];
  for (const run of levelRuns(entries)) {
    const rows = await evidence.levelsOf(
      run,
      variantsOf((indices.find(({ id }) => id === run.indexId) as IndexRecord).versions[0].rulebook),
    );
    put(PACK_PATHS.levels(run), rows);
    if (run.indexId === index.id) levels = afterRun(levels, run, rows);
  }

  const marketVersion = entries.reduce((version, entry) => Math.max(version, DETAILS.mention(entry).importId ?? 0), 0);
  const imports = evidence.imports.filter(({ id }) => id <= marketVersion);
  for (const { id } of imports) putAll(PACK_PATHS.importFolder(id), await folderOfDelta(await deltaOf([id])));
  const market = await marketsOf(evidence)(marketVersion);
  putAll(PACK_PATHS.market, await folderOf(lastKnown(market)));
  for (const themeId of new Set(
    indices.flatMap(({ versions }) => versions.flatMap(({ rulebook }) => themeOf(rulebook) ?? [])),
  ))
    for (const theme of themeVersions(market.rows, themeId))
      put(`themes/${themeId}-v${theme.version}.yaml`, stringify(theme));

  put(PACK_PATHS.audit, entries);
  put('levels.csv', levelsTable(extent, levels, index.rulebook));
  put('weights.csv', weightsTable(extent, plans));
  put('votes.csv', votesTable(entries));
  put('matters.csv', await mattersTable(entries));
  put('verdicts.csv', await verdictsTable(index.id, entries[entries.length - 1].at));
  put('README.txt', readMe(index, extent, entries[entries.length - 1], await demoNote()));
  const { number, hash } = entries[entries.length - 1];
  const manifest = manifestSchema.parse({
    ...extent,
    format: PACK_FORMAT,
    index: index.id,
    chain: { number, head: hash },
    marketVersion,
    indices,
    imports,
    files: Object.fromEntries(
      [...files].sort(([a], [b]) => compareText(a, b)).map(([name, bytes]) => [name, sha256(bytes)]),
    ),
  });
  put(MANIFEST, manifest);
  return { files, manifest };
}

async function zippedPack(request: PackRequest): Promise<SourceFile> {
  const { actor, indexId } = request;
  authorize(actor, 'export evidence');
  const index = await getIndex(indexId);
  const {
    files,
    manifest: { from, to },
  } = await snapshot(() => packFiles(index, request));
  const manifestHash = sha256(files.get(MANIFEST) ?? '');
  await change(() =>
    audit(actor, {
      action: 'evidence.export',
      indexId,
      summary: `Exported the evidence for the ${index.rulebook.name} from ${formatDay(from)} to ${formatDay(to)}, with the manifest ${manifestHash}`,
      details: { from, to, manifestHash },
    }),
  );
  const zipped = zipSync(
    Object.fromEntries([...files].map(([name, bytes]) => [name, [bytes, { level: name.endsWith('.gz') ? 0 : 3 }]])),
  );
  return {
    name: `${indexId}-evidence-${from}-to-${to}.zip`,
    bytes: Buffer.from(zipped.buffer, zipped.byteOffset, zipped.length),
  };
}

/** All that an index's levels in a period, or one review, can be replayed from. */
export const exportPack = heavy('evidence', zippedPack);
