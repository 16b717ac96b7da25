import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { themeSchema, type Theme } from '../themes/theme';
import { packageRoot } from './package-root';

let themes: Map<string, Theme> | undefined;

/** The themes in `themes/`, by id. */
export function shippedThemes(): ReadonlyMap<string, Theme> {
  const folder = path.join(/* turbopackIgnore: true */ packageRoot(), 'themes');
  themes ??= new Map(
    readdirSync(folder)
      .filter((name) => name.endsWith('.yaml'))
      .map((name) => themeSchema.parse(parse(readFileSync(path.join(folder, name), 'utf8'))))
      .map((theme) => [theme.id, theme]),
  );
  return themes;
}
