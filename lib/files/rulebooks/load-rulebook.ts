import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import {
  startingOn,
  underlyingIndices,
  underlyingsOf,
  variantsOf,
  type RulebookFamily,
} from '../../engine/rulebook/family';
import { rulebookSchema, type Rulebook } from '../../engine/rulebook/schema';
import { InputError, type Problem } from '../input-error';
import { packageRoot } from '../package-root';
import { decodeText } from '../text';
import { plainWords, problemAt, schemaProblems } from './schema-problems';
import { isTree, YamlSource, type Path, type Tree } from './yaml-source';

/** A rulebook's text, and the folder that its references start from. Without one it can name only shipped rulebooks. */
interface Origin {
  file: string;
  text: string;
  folder?: string;
}

type Refuse = (message: string) => Problem;

const shippedFolder = (kind: string): string => path.join(/* turbopackIgnore: true */ packageRoot(), kind);

const idsIn = (kind: string): string[] =>
  readdirSync(shippedFolder(kind))
    .flatMap((name) => (name.endsWith('.yaml') ? name.slice(0, -5) : []))
    .sort();

export const builtInIds = (): string[] => idsIn('rulebooks');
export const exampleIds = (): string[] => idsIn('examples');

function originOf(reference: string, folder: string | undefined, refuse: Refuse): Origin {
  const kind = builtInIds().includes(reference)
    ? 'rulebooks'
    : exampleIds().includes(reference)
      ? 'examples'
      : undefined;
  const file = kind
    ? path.join(shippedFolder(kind), `${reference}.yaml`)
    : folder && (path.isAbsolute(reference) ? reference : path.join(folder, reference));
  try {
    if (file) return { file, folder: path.dirname(file), text: decodeText(readFileSync(file)) };
  } catch {
    // Reported below, with the ids that would work.
  }
  throw new InputError([
    refuse(
      `is ${folder ? 'neither a file that can be read nor' : 'not'} a built-in rulebook (${builtInIds().join(', ')})`,
    ),
  ]);
}

/** Fields that tell a part's alternatives apart. A part that changes one is replaced, not merged. */
const TAGS = ['by', 'method', 'type'];
/** Parts that are either this or that, and so are never merged. */
const WHOLE = ['underlying', 'guideline', 'of', 'onePerIssuer'];

/** Within a part, each of these fields takes the place of the inherited ones that it cannot stand beside. */
const RIVALS: Partial<Record<string, string[]>> = {
  'pick.count': ['share', 'coverage', 'minCount'],
  'pick.share': ['count', 'coverage'],
  'pick.coverage': ['count', 'share', 'buffer'],
  'selection.day': ['daysBefore', 'of'],
  'selection.daysBefore': ['day', 'monthsBefore'],
};

/** Sets of fields merge, lists and values replace, and `null` removes. */
function merged(base: unknown, own: unknown, part = ''): unknown {
  if (!isTree(base) || !isTree(own)) return own;
  if (TAGS.some((tag) => tag in own && tag in base && own[tag] !== base[tag])) return own;
  const changes = Object.entries(own).map(([key, value]) => [
    key,
    WHOLE.includes(key) ? value : merged(base[key], value, key),
  ]);
  const displaced = Object.keys(own)
    .flatMap((key) => (own[key] === null ? [] : (RIVALS[`${part}.${key}`] ?? [])))
    .map((key) => [key, null]);
  return Object.fromEntries(
    Object.entries({ ...base, ...Object.fromEntries([...displaced, ...changes]) }).filter(
      ([, value]) => value !== null,
    ),
  );
}

interface Link {
  source: YamlSource;
  origin: Origin;
}

/** The file and those that it extends, nearest first. */
function chainFrom(origin: Origin, before: readonly Link[] = []): Link[] {
  const source = new YamlSource(origin.file, origin.text);
  const chain = [...before, { source, origin }];
  const parent = source.content.extends;
  if (parent === undefined) return chain;
  const refuse: Refuse = (message) => problemAt([source], ['extends'], message);
  if (typeof parent !== 'string') throw new InputError([refuse('must be a built-in id or a path')]);
  const next = originOf(parent, origin.folder, refuse);
  if (chain.some((link) => sameFile(link.origin, next))) throw new InputError([refuse('leads back to this file')]);
  return chainFrom(next, chain);
}

const sameFile = (a: Origin, b: Origin): boolean => path.resolve(a.file) === path.resolve(b.file);

/** These say which index a rulebook is, so a variation never inherits them. */
function inherited({
  id: _id,
  name: _name,
  description: _description,
  firstPublished: _first,
  guideline,
  ...rest
}: Tree): Tree {
  return isTree(guideline) ? { ...rest, guideline: { ...guideline, identifiers: [] } } : rest;
}

export type OnWarning = (warning: string) => void;

/** A field that was begun and left blank removes its parent's, as `null` does. */
function warnOfBlanks(own: YamlSource, base: Tree, onWarning: OnWarning): void {
  for (const path of own.blanks())
    if (path.reduce<unknown>((part, key) => (isTree(part) ? part[String(key)] : undefined), base) !== undefined)
      onWarning(
        `${own.file}, line ${own.locate(path).line}: ${path.join('.')} is blank, which removes it from the rulebook that this extends. Write null if that is meant, or else delete the line.`,
      );
}

function load(
  origin: Origin,
  above: readonly Origin[],
  held: ReadonlyMap<string, RulebookFamily> = new Map(),
  onWarning: OnWarning = () => {},
): RulebookFamily {
  const chain = chainFrom(origin);
  const sources = chain.map(({ source }) => source);
  const { extends: _parent, ...content } = sources
    .map((source) => source.content)
    .reduceRight((base, own, i) => {
      warnOfBlanks(sources[i], base, onWarning);
      return merged(inherited(base), own) as Tree;
    });
  const parsed = rulebookSchema.safeParse(content, { error: plainWords, jitless: true });
  if (!parsed.success) throw new InputError(schemaProblems(parsed.error.issues, content, sources));

  const rulebook = parsed.data;
  const dependencies = new Map<string, Rulebook>();
  underlyingsOf(rulebook).forEach((underlying, i) => {
    if (!('index' in underlying)) return;
    const at: Path = rulebook.kind === 'long-short' ? ['legs', i, 'underlying', 'index'] : ['underlying', 'index'];
    const refuse: Refuse = (message) => problemAt(sources, at, message);
    const { folder } = (chain.find(({ source }) => source.locate(at).depth === at.length) ?? chain[0]).origin;
    const fromFile = (): RulebookFamily => {
      const next = originOf(underlying.index, folder, refuse);
      if ([...above, origin].some((each) => sameFile(each, next)))
        throw new InputError([refuse('leads back to this index')]);
      return load(next, [...above, origin], undefined, onWarning);
    };

    const family = held.get(underlying.index) ?? fromFile();
    if (underlying.variant && !variantsOf(family.rulebook).includes(underlying.variant)) {
      throw new InputError([refuse(`has no ${underlying.variant} variant`)]);
    }
    for (const member of [...family.dependencies, family.rulebook]) {
      const clash =
        member.id === rulebook.id || JSON.stringify(dependencies.get(member.id) ?? member) !== JSON.stringify(member);
      if (clash) throw new InputError([refuse(`uses the id ${member.id} for a second rulebook. Give each its own`)]);
      dependencies.set(member.id, member);
    }
    underlying.index = family.rulebook.id;
  });
  return startingOn({ rulebook, dependencies: [...dependencies.values()] });
}

/** Loads a built-in id or a YAML file, with all that it extends and is built on. */
export const loadRulebook = (reference: string, onWarning?: OnWarning): RulebookFamily =>
  load(
    originOf(reference, '.', (message) => ({ file: reference, message })),
    [],
    undefined,
    onWarning,
  );

/** Loads a built-in or example rulebook. It never takes the id for a path. */
export const loadShippedRulebook = (id: string): RulebookFamily =>
  load(
    originOf(id, undefined, (message) => ({ file: id, message })),
    [],
  );

/** Loads YAML that a user sent. It may refer to shipped rulebooks, or be built on one of `held`, and never reads a file. */
export const loadRulebookText = (
  text: string,
  file = 'The rulebook',
  held?: ReadonlyMap<string, RulebookFamily>,
  onWarning?: OnWarning,
): RulebookFamily => load({ file, text }, [], held, onWarning);

/** A built-in rulebook as the first release shipped it, on what that shipped beneath it. */
export function loadEarlierRulebook(id: string): RulebookFamily {
  const held = new Map(
    underlyingIndices(loadShippedRulebook(id).rulebook).map(({ index }) => [index, loadEarlierRulebook(index)]),
  );
  const file = path.join(shippedFolder('rulebooks'), 'earlier', `${id}.yaml`);
  return loadRulebookText(decodeText(readFileSync(file)), file, held);
}
