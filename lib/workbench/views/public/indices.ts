import type { Day } from '../../../engine/day';
import { underlyingIndices, type LevelKind } from '../../../engine/rulebook/family';
import { describeRulebook, type Paragraph } from '../../../wording/rulebook';
import { db } from '../../base/db';
import { invalid } from '../../base/errors';
import { decisionsOf, openDisruption } from '../../record/indices/decisions';
import { levelsOf } from '../../record/indices/levels';
import type { LevelPoint } from '../../record/indices/performance';
import {
  everHolds,
  getIndex,
  underlyingNames,
  type Identifier,
  type StoredIndex,
} from '../../record/indices/stored-index';
import { factsOf, summaryOf, type IndexFacts, type IndexSummary } from '../indices/index-facts';
import { listPublications } from './publications';
import { exactVariant, readableIndex, readableIndices, STRANGER, type Reader } from './reader';

export interface RulebookEdition {
  version: number;
  effectiveFrom: Day;
  rules: Paragraph[];
  /** The version whose rules it goes on with, where it stands for a change that was revoked. */
  sameAs?: number;
}

export interface PublicIndex extends IndexFacts {
  identifiers: Identifier[];
  /** Newest first. A version is stored only once it is announced, and one that was revoked is left out. */
  editions: RulebookEdition[];
  state?: PublicState;
  /** By day: the announcement that last restated it. */
  restatedBy: Record<Day, string>;
}

export type PublicState = 'ended' | 'suspended';

/** An overlay is suspended with what it is built on. A disruption counts once it is announced, and has begun. */
export async function publicStateOf(index: StoredIndex): Promise<PublicState | undefined> {
  if (index.run.status === 'ended') return 'ended';
  const isDisrupted = await db().publication.count({ where: { indexId: index.id, kind: 'disruption' } });
  const { workingDay } = index;
  if (
    isDisrupted &&
    (openDisruption(await decisionsOf(index, workingDay, { announcedOnly: true }))?.from ?? '9999') <= workingDay
  )
    return 'suspended';
  for (const underlying of underlyingIndices(index.rulebook))
    if ((await publicStateOf(await getIndex(underlying.index))) === 'suspended') return 'suspended';
  return undefined;
}

/** An overlay's levels are restated in the announcement of the index beneath it. */
async function restatementsOf(
  index: StoredIndex,
  { variant, levels }: IndexFacts,
  reader: Reader,
): Promise<Record<Day, string>> {
  if (!levels.some(({ restated }) => restated)) return {};
  const names = index.versions.map(({ rulebook }) => rulebook.name);
  const days = (await listPublications({ kind: 'correction' }, reader))
    .toReversed()
    .flatMap(({ slug, facts }) =>
      (facts.kind === 'correction' ? facts.restatements : [])
        .filter(({ name }) => names.includes(name))
        .flatMap(({ changes }) =>
          changes.filter((change) => change.variant === variant).map(({ day }) => [day, slug] as const),
        ),
    );
  return Object.fromEntries(days);
}

export const listPublicIndices = async (
  reader: Reader = STRANGER,
): Promise<(IndexSummary & { state?: PublicState })[]> =>
  Promise.all(
    (await readableIndices(reader)).map(async (index) => ({
      ...(await summaryOf(index)),
      state: await publicStateOf(index),
    })),
  );

export async function viewPublicIndex({
  reader = STRANGER,
  indexId,
  variant,
}: {
  reader?: Reader;
  indexId: string;
  variant?: string;
}): Promise<PublicIndex> {
  const index = await readableIndex(reader, indexId);
  const nameOf = await underlyingNames(index);

  const facts = await factsOf(index, variant);
  return {
    ...facts,
    identifiers: index.identifiers,
    editions: index.versions
      .filter((version) => everHolds(index, version))
      .toReversed()
      .map(({ version, effectiveFrom, rulebook, hash }, i, all) => ({
        version,
        effectiveFrom,
        sameAs: all.at(i + 1)?.hash === hash ? all[i + 1].version : undefined,
        rules: describeRulebook(rulebook, nameOf),
      })),
    state: await publicStateOf(index),
    restatedBy: await restatementsOf(index, facts, reader),
  };
}

export interface LevelHistory {
  index: StoredIndex;
  variant: LevelKind;
  levels: (LevelPoint & { backTested: boolean })[];
}

export async function levelHistory(options: {
  reader: Reader;
  indexId: string;
  variant?: string;
  from?: Day;
  to?: Day;
}): Promise<LevelHistory> {
  const { from = '', to = '9999' } = options;
  if (to < from) throw invalid(`The period ends on ${to}, before it starts. Swap from and to.`);
  const index = await readableIndex(options.reader, options.indexId);
  const variant = exactVariant(index, options.variant);
  const levels = (await levelsOf(index, variant))
    .filter(({ day }) => from <= day && day <= to)
    .map((point) => ({ ...point, backTested: point.day < index.liveDate }));
  return { index, variant, levels };
}
