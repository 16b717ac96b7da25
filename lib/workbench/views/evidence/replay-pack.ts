import { unzipSync } from 'fflate';
import { groupBy } from '../../../engine/collections';
import { rulebookSchema, type Rulebook } from '../../../engine/rulebook/schema';
import type { Plan } from '../../../engine/selection/types';
import type { Stored } from '../../../engine/stored';
import { MEGABYTE } from '../../../files/limits';
import { YamlSource } from '../../../files/rulebooks/yaml-source';
import type { SourceFile } from '../../../files/tables/read-table';
import { formatNumber } from '../../../wording/format';
import { fromJson } from '../../base/db';
import { invalid, isExpected } from '../../base/errors';
import { canonical, sha256 } from '../../base/hash';
import { storedLevelRecords, type LevelRecord } from '../../record/indices/stored-days';
import { checkEntries, versionOf } from './check-record';
import { afterRun, discrepancy, marketsOf, type Evidence, type IndexRecord } from './evidence';
import { deltaReader, firstDifference, lastKnown, type Folder } from './market-files';
import {
  levelsTable,
  MANIFEST,
  manifestSchema,
  PACK_FORMAT,
  PACK_PATHS,
  packedEntries,
  packedProposal,
  votesTable,
  weightsTable,
  type Manifest,
} from './pack-format';
import { recompute, type Recomputed } from './recompute';

export interface Replayed extends Recomputed {
  manifest: Manifest;
  manifestHash: string;
  rulebook: Rulebook;
  tables: Record<'levels' | 'rebalances', string>;
}

const MOST_MEGABYTES = 4000;

function unpacked({ name, bytes }: SourceFile): Folder {
  let size = 0;
  try {
    const files = unzipSync(bytes, {
      filter: (file) => (size += file.originalSize) < MOST_MEGABYTES * MEGABYTE && !file.name.endsWith('/'),
    });
    if (size < MOST_MEGABYTES * MEGABYTE)
      return new Map(
        Object.entries(files).map(([path, content]) => [
          path,
          Buffer.from(content.buffer, content.byteOffset, content.length),
        ]),
      );
  } catch {
    // Refused below.
  }
  throw invalid(
    `${name} is not an evidence pack: it is not a whole zip file of up to ${formatNumber(MOST_MEGABYTES)} MB unpacked. Export it again.`,
  );
}

function jsonIn(files: Folder, name: string): unknown {
  try {
    return JSON.parse(files.get(name)?.toString() ?? '');
  } catch {
    throw discrepancy(`${name} is missing from the pack, or is not JSON.`);
  }
}

function checkedManifest(files: Folder): Manifest {
  const given = jsonIn(files, MANIFEST);
  if ((manifestSchema.pick({ format: true }).safeParse(given).data?.format ?? 0) > PACK_FORMAT)
    throw invalid('This pack was made by a later version of Quorum. Upgrade to replay it.');
  const { data: manifest } = manifestSchema.safeParse(given);
  if (!manifest) throw discrepancy(`${MANIFEST} is not the manifest of an evidence pack.`);
  for (const name of new Set([...Object.keys(manifest.files), ...files.keys()])) {
    const bytes = files.get(name);
    if (!bytes) throw discrepancy(`${name} is missing from the pack.`);
    if (name !== MANIFEST && sha256(bytes) !== manifest.files[name])
      throw discrepancy(`${name} does not have the hash that the manifest gives it.`);
  }
  return manifest;
}

async function replayFiles(files: Folder): Promise<Replayed> {
  const manifest = checkedManifest(files);
  const byFolder = groupBy(files, ([name]) => name.slice(0, name.lastIndexOf('/') + 1));
  const under = (folder: string): Folder =>
    new Map(byFolder.get(folder)?.map(([name, bytes]) => [name.slice(folder.length), bytes]));
  const evidence: Evidence = {
    entries: fromJson(packedEntries, jsonIn(files, PACK_PATHS.audit)),
    indices: manifest.indices.map((index) => ({
      ...index,
      versions: index.versions.map(({ version, effectiveFrom }) =>
        versionOf(version, effectiveFrom, jsonIn(files, PACK_PATHS.rulebook(index.id, version))),
      ),
    })),
    imports: manifest.imports,
    proposals: () =>
      [...under(PACK_PATHS.decisions).keys()].map((name) =>
        fromJson(packedProposal, jsonIn(files, PACK_PATHS.decisions + name)),
      ),
    async attached(attachment) {
      const bytes = files.get(PACK_PATHS.attachment(attachment));
      return bytes && sha256(bytes) === attachment.sha256 ? bytes : undefined;
    },
    deltaOf: await deltaReader(new Map(manifest.imports.map(({ id }) => [id, under(PACK_PATHS.importFolder(id))]))),
    levelsOf: async (run) => fromJson(storedLevelRecords, jsonIn(files, PACK_PATHS.levels(run))),
  };
  if (evidence.entries.at(-1)?.hash !== manifest.chain.head)
    throw discrepancy('The audit entries do not end where the manifest says.');

  checkEntries(evidence.entries);
  let levels: LevelRecord[] = [];
  const plans: Stored<Plan>[] = [];
  const marketAt = marketsOf(evidence);
  const counts = await recompute(
    evidence,
    {
      onRun(run, calculated) {
        if (run.indexId === manifest.index) levels = afterRun(levels, run, calculated.levels);
      },
      onReview: (indexId, plan) => void (indexId === manifest.index && plans.push(plan)),
    },
    marketAt,
  );

  // What people read in a pack must say the same as what was replayed.
  const { rulebook } = (evidence.indices.find(({ id }) => id === manifest.index) as IndexRecord).versions[0];
  const tables = { levels: levelsTable(manifest, levels, rulebook), rebalances: weightsTable(manifest, plans) };
  const readable = {
    'levels.csv': tables.levels,
    'weights.csv': tables.rebalances,
    'votes.csv': votesTable(evidence.entries),
  };
  for (const [name, text] of Object.entries(readable))
    if (files.get(name)?.toString() !== text) throw discrepancy(`${name} is not what the record gives.`);
  for (const { id, versions } of evidence.indices)
    for (const { version, rulebook: own } of versions) {
      const name = `rulebooks/${id}-v${version}.yaml`;
      if (
        canonical(rulebookSchema.safeParse(new YamlSource(name, files.get(name)?.toString() ?? '').content).data) !==
        canonical(own)
      )
        throw discrepancy(`${name} is not what the record gives.`);
    }
  const table = await firstDifference(under(PACK_PATHS.market), lastKnown(await marketAt(manifest.marketVersion)));
  if (table) throw discrepancy(`${PACK_PATHS.market}${table} is not what the imports in the record add up to.`);
  return { ...counts, manifest, manifestHash: sha256(files.get(MANIFEST) ?? ''), rulebook, tables };
}

/** Checks a pack, and calculates its weights and levels again. It opens no database, and throws at the first difference. */
export async function replayPack(pack: SourceFile): Promise<Replayed> {
  try {
    return await replayFiles(unpacked(pack));
  } catch (error) {
    if (isExpected(error)) throw error;
    // Its hashes agree, so someone has made them agree with files that Quorum did not write.
    throw discrepancy(
      `The record in ${pack.name} does not have the shape that Quorum gives it (${(error as Error).message.split('\n')[0]}).`,
    );
  }
}
