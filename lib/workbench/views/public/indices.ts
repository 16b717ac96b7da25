import type { Day } from '../../../engine/day';
import type { LevelKind } from '../../../engine/rulebook/family';
import { describeRulebook, type Paragraph } from '../../../wording/rulebook';
import { invalid } from '../../base/errors';
import { levelsOf } from '../../record/indices/levels';
import type { LevelPoint } from '../../record/indices/performance';
import { underlyingNames, type Identifier, type StoredIndex } from '../../record/indices/stored-index';
import { factsOf, summaryOf, type IndexFacts, type IndexSummary } from '../indices/index-facts';
import { exactVariant, readableIndex, readableIndices, STRANGER, type Reader } from './reader';

export interface RulebookEdition {
  version: number;
  effectiveFrom: Day;
  rules: Paragraph[];
}

export interface PublicIndex extends IndexFacts {
  identifiers: Identifier[];
  /** Newest first. A version is stored only once it is announced. */
  editions: RulebookEdition[];
  ended: boolean;
}

export const listPublicIndices = async (reader: Reader = STRANGER): Promise<IndexSummary[]> =>
  Promise.all((await readableIndices(reader)).map(summaryOf));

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

  return {
    ...(await factsOf(index, variant)),
    identifiers: index.identifiers,
    editions: index.versions.toReversed().map(({ version, effectiveFrom, rulebook }) => ({
      version,
      effectiveFrom,
      rules: describeRulebook(rulebook, nameOf),
    })),
    ended: index.run.status === 'ended',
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
