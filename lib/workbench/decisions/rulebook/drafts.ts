import type { RulebookFamily } from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { InputError, isInputError, type Problem } from '../../../files/input-error';
import { rulebookShape, type Shape } from '../../../files/rulebooks/form-shape';
import { builtInIds, exampleIds, loadRulebookText, loadShippedRulebook } from '../../../files/rulebooks/load-rulebook';
import { rulebookYaml } from '../../../files/rulebooks/write-rulebook';
import type { Named } from '../../../wording/announcements/facts';
import { ruleChanges } from '../../../wording/rule-changes';
import { describeRulebook, type Paragraph } from '../../../wording/rulebook';
import { authorize, may, type Actor } from '../../base/access';
import { db } from '../../base/db';
import {
  familyOf,
  findIndices,
  getIndex,
  underlyingNames,
  type RulebookVersion,
  type StoredIndex,
} from '../../record/indices/stored-index';

export interface DraftRef {
  actor: Actor;
  /** The index whose rules it would replace. None for a new index. */
  indexId?: string;
}

/** The fields that a new version cannot change: the checkpoints, the published levels or the committee's seats rest on them. */
const FIXED =
  /^(id|kind|currency|start|formula|variants|calendar|decimals\.level|committee\.name|underlying|legs$|legs\[\d+]\.underlying|reset\.lag)\b/;

export const latestVersion = ({ versions }: StoredIndex): RulebookVersion => versions[versions.length - 1];

/** Checks that this person may draft these rules, and gives the index that they are for. */
export async function draftedIndex({ actor, indexId }: DraftRef): Promise<StoredIndex | undefined> {
  authorize(actor, indexId ? 'propose' : 'add an index');
  const index = indexId ? await getIndex(indexId) : undefined;
  if (index) authorize(actor, 'propose', index);
  return index;
}

/** Loads a draft, which may be built on an index of the workspace. */
export async function loadDraft(yaml: string, index?: StoredIndex): Promise<RulebookFamily> {
  const held = new Map<string, RulebookFamily>();
  for (const each of await findIndices()) held.set(each.id, await familyOf(each));
  const family = loadRulebookText(yaml, undefined, held);
  const fixed = index
    ? ruleChanges(latestVersion(index).rulebook, family.rulebook).filter(({ field }) => FIXED.test(field))
    : [];
  if (fixed.length > 0)
    throw new InputError(
      fixed.map(({ field, was = 'as it is' }) => ({
        file: 'The rulebook',
        field,
        message: `${field} cannot change in an index that has levels. Leave it ${was}, or add a new index`,
      })),
    );
  return family;
}

export interface DraftCheck {
  problems: Pick<Problem, 'row' | 'field' | 'message'>[];
  rules: Paragraph[];
  /** With all that it extends written out. */
  whole?: string;
}

export async function checkDraft({ yaml, ...ref }: DraftRef & { yaml: () => Promise<string> }): Promise<DraftCheck> {
  const index = await draftedIndex(ref);
  try {
    const { rulebook } = await loadDraft(await yaml(), index);
    return {
      problems: [],
      rules: describeRulebook(rulebook, await underlyingNames({ rulebook })),
      whole: rulebookYaml(rulebook),
    };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { problems: [...error.problems], rules: [] };
  }
}

export interface DraftView {
  /** Of the index, where it is one that exists. */
  name?: string;
  yaml: string;
  shape: Shape;
  /** The indices that it can be compared with. */
  others: Named[];
}

/** What the editor starts with: an earlier draft, the index's own rules, a shipped rulebook under a new name, or nothing. */
export async function viewDraft({
  shipped,
  backTestId,
  ...ref
}: DraftRef & { shipped?: string; backTestId?: string }): Promise<DraftView> {
  const index = await draftedIndex(ref);
  const earlier = backTestId
    ? await db().backTest.findFirst({ where: { id: backTestId, indexId: index?.id ?? null }, select: { yaml: true } })
    : undefined;
  let rules: Partial<Rulebook> = index ? latestVersion(index).rulebook : { kind: 'basket' };
  if (!index && shipped && [...builtInIds(), ...exampleIds()].includes(shipped)) {
    const { guideline, firstPublished: _first, ...copy } = loadShippedRulebook(shipped).rulebook;
    rules = {
      ...copy,
      id: `my-${copy.id}`,
      name: `My ${copy.name}`,
      guideline: guideline && { ...guideline, identifiers: [] },
    };
  }
  return {
    name: index?.rulebook.name,
    yaml: earlier?.yaml ?? rulebookYaml(rules),
    shape: rulebookShape(),
    others: (await findIndices())
      .filter((each) => each.id !== index?.id && may(ref.actor, 'see what is not yet public', each))
      .map(({ id, rulebook }) => ({ id, name: rulebook.name })),
  };
}
