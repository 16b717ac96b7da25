import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { revocationKindFor } from '../decisions/revocation/kind';
import { kindOf, KINDS } from './kinds';

test('every kind in decisions/ is listed, under a name of its own', async () => {
  const folder = path.join(import.meta.dirname, '..', 'decisions');
  const files = readdirSync(folder, { recursive: true }).filter((file) => path.basename(file) === 'kind.ts');
  const exported = await Promise.all(files.map(async (file) => Object.values(await import(path.join(folder, file)))));
  const defined = [revocationKindFor(kindOf), ...exported.flat().filter((value) => value?.decidedBy)];
  const names = (kinds) => kinds.map(({ name }) => name).sort();
  expect(names(KINDS)).toEqual(names(defined));
  expect(new Set(names(KINDS)).size).toBe(KINDS.length);
});
