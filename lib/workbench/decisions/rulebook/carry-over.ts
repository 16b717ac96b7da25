import type { Rulebook } from '../../../engine/rulebook/schema';
import { ruleName } from '../../../wording/rule-words';
import { canonical } from '../../base/hash';

const isRecord = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** Parts that can be merged one by one: fields by name, and the items of lists of one length by their place. */
function keysOf(versions: readonly unknown[]): string[] | undefined {
  if (!versions.every(isRecord)) return undefined;
  const shapes = new Set(
    versions.map((each) => (Array.isArray(each) ? each.length : canonical([each.type, each.by, each.method]))),
  );
  return shapes.size === 1 ? [...new Set(versions.flatMap((each) => Object.keys(each)))] : undefined;
}

/** Makes a draft's changes to a later version of the rules. Where both have changed one rule the draft's stands, and is named. */
export function carryOver(
  base: Rulebook,
  draft: Rulebook,
  latest: Rulebook,
): { rules: Partial<Rulebook>; clashes: string[] } {
  const clashes: string[] = [];
  const merged = (path: PropertyKey[], ...versions: unknown[]): unknown => {
    const [was, drafted, now] = versions.map((each) => canonical(each ?? null));
    if (drafted === was) return versions[2];
    if (now === was || now === drafted) return versions[1];
    const keys = keysOf(versions);
    if (!keys) {
      clashes.push(ruleName(draft, path, 'en'));
      return versions[1];
    }
    const isList = Array.isArray(versions[0]);
    const parts = keys.map(
      (key) =>
        [
          key,
          merged([...path, isList ? Number(key) : key], ...versions.map((each) => Reflect.get(Object(each), key))),
        ] as const,
    );
    return isList ? parts.map(([, value]) => value) : Object.fromEntries(parts);
  };
  return { rules: merged([], base, draft, latest) as Partial<Rulebook>, clashes };
}
