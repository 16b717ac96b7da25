import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { compareText, groupBy } from '../engine/collections';
import { themeSchema, type Theme } from '../themes/theme';
import { packageRoot } from './package-root';

let versions: Map<string, Theme[]> | undefined;

function everyVersion(): Map<string, Theme[]> {
  const folder = path.join(/* turbopackIgnore: true */ packageRoot(), 'themes');
  return (versions ??= groupBy(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.yaml'))
      .map((name) => themeSchema.parse(parse(readFileSync(path.join(folder, name), 'utf8'))))
      .sort((a, b) => a.version - b.version || compareText(a.id, b.id)),
    ({ id }) => id,
  ));
}

/** Oldest first. A released version stays, in `themes/earlier`, since records rest on its scores. */
export const shippedVersions = (id: string): readonly Theme[] => everyVersion().get(id) ?? [];

/** The latest version of each theme in `themes/`, by id. */
export const shippedThemes = (): ReadonlyMap<string, Theme> =>
  new Map(Array.from(everyVersion(), ([id, all]) => [id, all[all.length - 1]]));
