import * as z from 'zod';
import { TREATMENTS } from '../../../wording/actions';
import {
  ANNOUNCEMENT_KINDS,
  type Announced,
  type AnnouncementFacts,
  type Texts,
} from '../../../wording/announcements/facts';
import { storedRow } from '../market/stored-rows';
import { maybeText, named, text, texts } from '../shapes';

export const storedTexts: z.ZodType<Texts> = z.looseObject({ en: text, de: text });

const worded = z.looseObject({ rule: text, was: maybeText, now: maybeText });
const changes = z.array(
  z.looseObject({
    field: text,
    was: maybeText,
    now: maybeText,
    words: z.looseObject({ en: worded, de: worded }).optional(),
  }),
);
const of = <Kind extends string, Shape extends z.ZodRawShape>(kind: Kind, shape: Shape) =>
  z.looseObject({ kind: z.literal(kind), ...shape });

export const storedAnnounced: z.ZodType<Announced> = z.discriminatedUnion('kind', [
  of('rebalance', {
    scheduledDay: text,
    selectionDay: text,
    rebalanceDay: text,
    phasedOver: z.int().optional(),
    steps: texts.optional(),
    additions: z.array(named),
    deletions: z.array(named),
    composition: z.array(named.extend({ weight: text })),
  }),
  of('extraordinary', {
    event: z.enum(['remove', 'succeed', 'relist', 'admit', 'recompose']),
    day: text,
    leaver: named.extend({ currency: text, price: maybeText }).optional(),
    newcomer: named.optional(),
    weightsDay: text,
    weights: z.array(named.extend({ before: maybeText, after: maybeText })),
  }),
  of('action', {
    actions: z.array(
      z.looseObject({
        action: storedRow('actions'),
        name: text,
        currency: text,
        other: z.looseObject({ name: text, currency: text }).optional(),
        cancelled: z.boolean().optional(),
        treatment: z.enum(TREATMENTS).optional(),
      }),
    ),
  }),
  of('correction', {
    restatements: z.array(
      z.looseObject({
        name: text,
        changes: z.array(
          z.looseObject({ variant: text, day: text, old: maybeText, new: maybeText, difference: maybeText }),
        ),
        backTestedUntil: maybeText,
      }),
    ),
  }),
  of('rulebook', { version: z.int(), rationale: text, changes }),
  of('consultation', { until: text, rationale: text, changes }),
  of('move', {
    what: z.enum(['rebalance', 'change', 'end']),
    from: text,
    to: text,
    until: maybeText,
    scheduledDay: maybeText,
  }),
  of('disruption', {}),
  of('resumption', { from: text, lastPrices: z.boolean(), tellsDisruption: z.boolean().optional() }),
  of('revocation', { of: z.enum(ANNOUNCEMENT_KINDS), stated: storedTexts }),
  of('termination', { byRule: z.boolean() }),
  of('notice', { subject: storedTexts }),
]);

export const storedFacts: z.ZodType<AnnouncementFacts> = storedAnnounced.and(
  z.looseObject({
    tickers: z.record(text, text).optional(),
    indexName: maybeText,
    committee: maybeText,
    guideline: z.looseObject({ title: text, owner: text }).optional(),
    effectiveDay: text,
    dueBy: maybeText,
    erratumOf: maybeText,
    overtakes: texts.optional(),
  }),
);
