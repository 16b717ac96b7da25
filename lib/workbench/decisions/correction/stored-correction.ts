import * as z from 'zod';
import type { Day } from '../../../engine/day';
import type { LevelKind } from '../../../engine/rulebook/family';
import type { Sheet } from '../../../wording/sheet';
import { db, fromJson } from '../../base/db';
import { storedMoves, type Move } from '../../record/indices/decisions';
import { storedCalculated, type Calculated } from '../../record/indices/stored-days';
import { frozenInputs, latestSubmission, type Proposal } from '../../record/proposals/proposal';
import { isUnsettled, statusesThat } from '../../record/proposals/status';
import { storedSheet } from '../../record/proposals/stored-sheet';
import { levelKind, maybeText, text } from '../../record/shapes';

/** A published level that would change, go or be added. */
export interface LevelChange {
  variant: LevelKind;
  day: Day;
  old?: string;
  new?: string;
}

/** One index calculated again, from a day up to one of its checkpoints. */
export interface Restatement {
  indexId: string;
  name: string;
  from: Day;
  /** Where it reaches from the back-test into the live days: the first part, which gets a checkpoint of its own. */
  backTest?: Calculated;
  calculated: Calculated;
  changes: LevelChange[];
  /** Whether the next day would start from something else, even if no rounded level shows it. */
  stateDiffers: boolean;
  /** The decisions that it carries out on another day than the record has. */
  moves: Move[];
}

/** What the data gave for some days when a correction was decided. For as long as it gives the same, there is nothing new. */
export interface Baseline {
  from: Day;
  upTo: Day;
  hash: string;
}

export interface Correction {
  /** The index itself, then the overlays that are built on it. */
  restatements: Restatement[];
  baseline?: Baseline;
  marketVersion: number;
  /** Why nothing can be restated until the data is mended. */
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
      backTest: storedCalculated.optional(),
      calculated: storedCalculated,
      changes: z.array(z.looseObject({ variant: levelKind, day: text, old: maybeText, new: maybeText })),
      stateDiffers: z.boolean(),
      moves: storedMoves.default([]),
    }),
  ),
  baseline: z.looseObject({ from: text, upTo: text, hash: text }).optional(),
  marketVersion: z.int(),
  problem: maybeText,
  sheet: storedSheet,
  fingerprint: text,
});

export const correctionContent = z.object({ restate: z.boolean(), fingerprint: text });
export type CorrectionContent = z.output<typeof correctionContent>;

/** The names of the two kinds: for the live levels, and for those before the live date. */
export const SCOPES_OF_CORRECTION = ['correction', 'back_test'] as const;
export type CorrectionScope = (typeof SCOPES_OF_CORRECTION)[number];

export const scopeOf = ({ kind }: { kind: string }): CorrectionScope => (kind === 'back_test' ? kind : 'correction');

/** The correction of an index that is not yet decided or, if levels are restated, announced. */
export const openCorrection = async (
  indexId: string,
  scope: CorrectionScope = 'correction',
): Promise<Proposal | undefined> =>
  (await db().proposal.findFirst({ where: { indexId, kind: scope, status: { in: statusesThat(isUnsettled) } } })) ??
  undefined;

export interface DecidedCorrection extends Correction {
  proposal: Proposal;
  restated: boolean;
}

/** Those of some indices, oldest first. */
export async function decidedCorrections(
  indexIds: readonly string[],
  { declinedOnly = false } = {},
): Promise<DecidedCorrection[]> {
  const proposals = await db().proposal.findMany({
    where: { indexId: { in: [...indexIds] }, kind: { in: [...SCOPES_OF_CORRECTION] }, status: 'in_effect' },
    orderBy: { createdAt: 'asc' },
  });
  const decided: DecidedCorrection[] = [];
  for (const proposal of proposals) {
    const submission = await latestSubmission(proposal.id);
    const restated = fromJson(correctionContent, submission?.content).restate;
    if (submission && !(restated && declinedOnly))
      decided.push({ ...(await frozenInputs(storedCorrection, submission)), proposal, restated });
  }
  return decided;
}
