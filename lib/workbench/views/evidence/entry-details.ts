// What the audit entries that `verify` reads have in their details.
import * as z from 'zod';
import type { Entry } from '../../base/audit';
import { fromJson } from '../../base/db';
import { maybeText, storedEdition, text, texts } from '../../record/shapes';

const step = z.object({ proposalId: text, kind: text, hash: maybeText });
const vote = z.object({ hash: text });
const move = z.object({ proposalId: text, to: text });
const mention = z.object({
  proposalId: maybeText,
  importId: z.int().optional(),
  hash: maybeText,
  reviewId: maybeText,
  slug: maybeText,
  securityId: maybeText,
  day: maybeText,
  to: maybeText,
});
const document = z.object({ securityId: text, documentId: z.int().optional(), day: maybeText, sha256: maybeText });
const comment = z.object({
  proposalId: text,
  text,
  securityId: maybeText,
  askedId: maybeText,
  answersId: z.int().optional(),
});
const rulebook = z.object({ rulebookHash: text, liveDate: maybeText, effectiveFrom: maybeText });
const levels = z.object({
  from: text,
  to: text,
  revision: z.int(),
  marketVersion: z.int(),
  edition: storedEdition,
  levelsHash: text,
  withdrawn: texts.default([]),
});
const market = z.object({
  importId: z.int(),
  withdraws: z.int().optional(),
  digests: z.record(text, text).optional(),
  files: z.array(z.object({ name: text, sha256: text })).optional(),
});

const reading =
  <Details>(schema: z.ZodType<Details>) =>
  ({ details }: Entry): Details =>
    fromJson(schema, details);

export const DETAILS = {
  step: reading(step),
  vote: reading(vote),
  move: reading(move),
  document: reading(document),
  comment: reading(comment),
  /** The fields that an entry of any action may have. */
  mention: reading(mention),
  rulebook: reading(rulebook),
  levels: reading(levels),
  market: reading(market),
};
