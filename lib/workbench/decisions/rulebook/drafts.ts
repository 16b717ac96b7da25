import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import type { RulebookFamily } from '../../../engine/rulebook/family';
import { isBasket } from '../../../engine/rulebook/kind';
import { rulebookSchema, type Rulebook } from '../../../engine/rulebook/schema';
import { InputError, isInputError } from '../../../files/input-error';
import { rulebookShape, type Shape } from '../../../files/rulebooks/form-shape';
import {
  builtInIds,
  exampleIds,
  loadRulebookText,
  loadShippedRulebook,
  type OnWarning,
} from '../../../files/rulebooks/load-rulebook';
import { rulebookYaml } from '../../../files/rulebooks/write-rulebook';
import { ruleChanges } from '../../../wording/rule-changes';
import { authorize, may, type Actor } from '../../base/access';
import { latestDay } from '../../base/clock';
import { db, fromJson } from '../../base/db';
import {
  familyOf,
  findIndices,
  getIndex,
  type RulebookVersion,
  type StoredIndex,
} from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { carryOver } from './carry-over';
import { designDataOf, galleryYaml, type DesignData } from './design-data';
import { shippedUpdateOf } from './shipped-update';

export interface DraftRef {
  actor: Actor;
  /** The index whose rules it would replace. None for a new index. */
  indexId?: string;
}

/** The fields that a new version cannot change: the checkpoints, the published levels or the committee's seats rest on them. */
const FIXED =
  /^(id|kind|currency|currencies|start|formula|variants|calendar|decimals\.level|committee\.name|underlying|legs$|legs\[\d+]\.underlying|reset\.lag)\b/;

export const latestVersion = ({ versions }: StoredIndex): RulebookVersion => versions[versions.length - 1];

/** The version that a draft was written from. */
export const baseOf = (index: StoredIndex, basedOn: number | null): RulebookVersion =>
  index.versions.find(({ version }) => version === basedOn) ?? latestVersion(index);

/** Checks that this person may draft these rules, and gives the index that they are for. */
export async function draftedIndex({ actor, indexId }: DraftRef): Promise<StoredIndex | undefined> {
  authorize(actor, indexId ? 'propose' : 'add an index');
  const index = indexId ? await getIndex(indexId) : undefined;
  if (index) authorize(actor, 'propose', index);
  return index;
}

/** Loads a draft, which may be built on an index of the workspace. */
export async function loadDraft(yaml: string, index?: StoredIndex, onWarning?: OnWarning): Promise<RulebookFamily> {
  const held = new Map<string, RulebookFamily>();
  for (const each of await findIndices()) held.set(each.id, await familyOf(each));
  const family = loadRulebookText(yaml, undefined, held, onWarning);
  const fixed = index
    ? ruleChanges(latestVersion(index).rulebook, family.rulebook).filter(({ field }) => FIXED.test(field))
    : [];
  if (fixed.length > 0)
    throw new InputError(
      fixed.map(({ field, was = 'as it is' }) => ({
        file: 'The rulebook',
        field,
        message: `${field} cannot change in an index that has levels. Leave it ${was}, or add a new index${field === 'currencies' ? ': a fixed exposure of 100% gives this one in another currency' : ''}`,
      })),
    );
  return family;
}

export interface DraftView {
  /** Of the index, where it is one that exists. */
  name?: string;
  yaml: string;
  shape: Shape;
  data: DesignData;
  /** What it is saved under, once it is changed. */
  draftId: string;
  /** The indices that it can be compared with. */
  others: Record<'id' | 'name' | 'currency' | 'calendar' | 'start', string>[];
  /** The version that it is written from. */
  basedOn?: number;
  /** Set where an earlier draft has been carried over to that version: the rules that both had changed, and that are as in the draft. */
  clashes?: string[];
}

const storedDraft = z.array(z.object({ rulebook: rulebookSchema })).min(1);

/** The rules of an earlier back-test or proposal, with the version that they were written from. */
async function earlierDraft(
  index: StoredIndex | undefined,
  backTestId?: string,
  follows?: string,
): Promise<{ yaml: string; rulebook: Rulebook; basedOn: number | null } | undefined> {
  const tested =
    backTestId &&
    (await db().backTest.findFirst({ where: { id: backTestId, indexId: index?.id ?? null }, omit: { result: true } }));
  if (tested) return { ...tested, rulebook: fromJson(storedDraft, tested.families)[0].rulebook };
  const proposed =
    index &&
    follows &&
    (await db().submission.findFirst({
      where: { proposal: { id: follows, indexId: index.id, kind: 'rulebook' } },
      select: { content: true },
    }));
  if (!proposed) return undefined;
  const { rulebook, version } = fromJson(z.object({ rulebook: rulebookSchema, version: z.int() }), proposed.content);
  return { yaml: rulebookYaml(rulebook), rulebook, basedOn: version - 1 };
}

const readable = (yaml: string): Promise<Rulebook | undefined> =>
  loadDraft(yaml).then(
    ({ rulebook }) => rulebook,
    (error: unknown) => {
      if (isInputError(error)) return undefined;
      throw error;
    },
  );

/** What the designer starts with: an earlier draft, the index's own rules, a shipped rulebook under a new name, or a design from the gallery. */
export async function viewDraft({
  shipped,
  design,
  theme,
  backTestId,
  follows,
  saved,
  ...ref
}: DraftRef &
  Partial<Record<'shipped' | 'design' | 'theme' | 'backTestId' | 'follows' | 'saved', string>>): Promise<DraftView> {
  const index = await draftedIndex(ref);
  const own = { authorId: ref.actor.id ?? '', indexId: index?.id ?? null };
  const kept = saved ? await db().draft.findFirst({ where: { ...own, id: saved } }) : null;
  const earlier = kept
    ? { ...kept, rulebook: await readable(kept.yaml) }
    : await earlierDraft(index, backTestId, follows);
  const draft = kept ?? (earlier && (await db().draft.findFirst({ where: { ...own, yaml: earlier.yaml } })));
  const [stored, indices] = [await loadMarket(), await findIndices()];
  const [base, latest] = index ? [baseOf(index, earlier?.basedOn ?? null), latestVersion(index)] : [];
  const carried =
    earlier?.rulebook && base && latest && base.hash !== latest.hash
      ? carryOver(base.rulebook, earlier.rulebook, latest.rulebook)
      : latest && shipped && !kept
        ? shippedUpdateOf(latest.rulebook)
        : undefined;
  let rules: Partial<Rulebook> | undefined = latest?.rulebook;
  if (!index && shipped && [...builtInIds(), ...exampleIds()].includes(shipped)) {
    const { guideline, firstPublished: _first, ...copy } = loadShippedRulebook(shipped).rulebook;
    rules = {
      ...copy,
      ...(isBasket(copy) && { fxRoute: 'freshest' }),
      id: `my-${copy.id}`,
      name: `My ${copy.name}`,
      guideline: guideline && { ...guideline, identifiers: [] },
    };
  }
  const fresh = async (): Promise<string> =>
    rules ? rulebookYaml(rules) : galleryYaml({ design, theme }, stored, indices, await latestDay());
  return {
    name: index?.rulebook.name,
    yaml: carried ? rulebookYaml(carried.rules) : (earlier?.yaml ?? (await fresh())),
    draftId: draft?.id ?? randomUUID(),
    data: designDataOf(stored),
    // One that cannot be read cannot be carried over either, and its back-test will say that it is overtaken.
    basedOn: (earlier && !earlier.rulebook ? base : latest)?.version,
    clashes: carried?.clashes,
    shape: rulebookShape(),
    others: indices
      .filter((each) => each.id !== index?.id && may(ref.actor, 'see what is not yet public', each))
      .map(({ id, rulebook: { name, currency, calendar, start } }) => ({
        id,
        name,
        currency,
        calendar,
        start: start.date,
      })),
  };
}
