// Pieces for the schemas of stored JSON. Objects are loose, so that a value hashes the same after it is read.
import * as z from 'zod';
import { isLevelKind, type LevelKind } from '../../engine/rulebook/family';

export const text = z.string();
export const maybeText = z.string().optional();
export const texts = z.array(z.string());

/** JSON has no NaN or infinity, and holds null for them. */
export const statistic = z
  .number()
  .nullable()
  .transform((value) => value ?? NaN);

export const named = z.looseObject({ id: text, name: text });

/** What was stored before editions were recorded is of the first. */
export const storedEdition = z.int().default(1);

export const levelKind = z.custom<LevelKind>(isLevelKind);
