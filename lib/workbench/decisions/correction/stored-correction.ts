import * as z from 'zod';
import type { Day } from '../../../engine/day';
import { ONLY_VARIANT, type LevelKind } from '../../../engine/rulebook/family';
import { VARIANTS } from '../../../engine/rulebook/variants';
import type { Sheet } from '../../../wording/sheet';
import { storedCalculated, type Calculated } from '../../record/indices/stored-days';
import { storedSheet } from '../../record/proposals/stored-sheet';
import { maybeText, text } from '../../record/shapes';

/** One index calculated again, from a day up to its last level. */
export interface Restatement {
  indexId: string;
  name: string;
  from: Day;
  calculated: Calculated;
  /** The published levels that would change. */
  changes: { variant: LevelKind; day: Day; old: string; new: string }[];
  /** Whether the next day would start from something else, even if no rounded level shows it. */
  stateDiffers: boolean;
}

export interface Correction {
  /** The index itself, then the overlays that are built on it. */
  restatements: Restatement[];
  marketVersion: number;
  /** Where the new data stops the rules. */
  problem?: string;
  sheet: Sheet;
  fingerprint: string;
}

export const storedCorrection: z.ZodType<Correction> = z.looseObject({
  restatements: z.array(
    z.looseObject({
      indexId: text,
      name: text,
      from: text,
      calculated: storedCalculated,
      changes: z.array(
        z.looseObject({ variant: z.enum([...VARIANTS, ONLY_VARIANT]), day: text, old: text, new: text }),
      ),
      stateDiffers: z.boolean(),
    }),
  ),
  marketVersion: z.int(),
  problem: maybeText,
  sheet: storedSheet,
  fingerprint: text,
});
