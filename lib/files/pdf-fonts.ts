import { readFileSync } from 'node:fs';
import { create, type Font } from 'fontkit';
import { cached } from '../engine/collections';
import { installedFile } from './package-root';

export type Weight = '400Regular' | '600SemiBold';

/** The house font, then one for Japanese and most Chinese names. */
const FAMILIES = [
  ['inter', 'Inter'],
  ['noto-sans-jp', 'NotoSansJP'],
];

const files = new Map<string, string>();
const opened = new Map<string, Font>();

/** The first font that has every letter of a text, or else the one that has most. */
export function fontFor(text: string, weight: Weight): { file: string; complete: boolean } {
  const letters = [...text.replace(/\s/g, '')].map((letter) => letter.codePointAt(0) ?? 0);
  let best = { file: '', missing: Infinity };
  for (const [folder, family] of FAMILIES) {
    const file = cached(files, family + weight, () =>
      installedFile(['@expo-google-fonts', folder, weight, `${family}_${weight}.ttf`].join('/')),
    );
    const font = cached(opened, file, () => create(readFileSync(file)) as Font);
    const missing = letters.filter((letter) => !font.hasGlyphForCodePoint(letter)).length;
    if (missing < best.missing) best = { file, missing };
    if (missing === 0) break;
  }
  return { file: best.file, complete: best.missing === 0 };
}
