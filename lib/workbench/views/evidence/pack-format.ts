import * as z from 'zod';
import { compareText } from '../../../engine/collections';
import { dec, fixed } from '../../../engine/decimal';
import type { Rulebook } from '../../../engine/rulebook/schema';
import type { Plan } from '../../../engine/selection/types';
import type { Stored } from '../../../engine/stored';
import { toCsv } from '../../../files/csv-out';
import type { Entry } from '../../base/audit';
import { traitsOf } from '../../base/audit-actions';
import { Choice } from '../../generated/enums';
import type { LevelRecord } from '../../record/indices/stored-days';
import type { Attachment } from '../../record/proposals/attachment';
import { storedPolicy } from '../../record/proposals/proposal';
import { PROPOSAL_STATUSES } from '../../record/proposals/status';
import { maybeText, text } from '../../record/shapes';
import { DETAILS } from './entry-details';
import { isVote, type LevelRun, type ProposalRecord } from './evidence';

export const MANIFEST = 'manifest.json';
export const PACK_FORMAT = 1;

export const manifestSchema = z.object({
  format: z.int(),
  index: z.string(),
  from: z.string(),
  to: z.string(),
  /** The last audit entry that the pack reaches. */
  chain: z.object({ number: z.int(), head: z.string() }),
  marketVersion: z.int(),
  indices: z.array(
    z.object({
      id: z.string(),
      liveDate: z.string(),
      versions: z.array(z.object({ version: z.int(), effectiveFrom: z.string() })),
    }),
  ),
  imports: z.array(z.object({ id: z.int(), withdraws: z.int().nullable() })),
  /** The SHA-256 of every other file. */
  files: z.record(z.string(), z.string()),
});

export type Manifest = z.output<typeof manifestSchema>;

export const PACK_PATHS = {
  audit: 'record/audit.json',
  levels: (run: Pick<LevelRun, 'number'>): string => `record/levels/${run.number}.json`,
  rulebook: (id: string, version: number): string => `record/rulebooks/${id}-v${version}.json`,
  decisions: 'record/decisions/',
  decision: (kind: string, id: string): string => `record/decisions/${kind}-${id}.json`,
  importFolder: (id: number): string => `record/imports/${id}/`,
  market: 'market/',
  attachment: ({ name, sha256 }: Attachment): string =>
    `attachments/${sha256}${/\.[a-z\d]{1,5}$/i.exec(name)?.[0] ?? ''}`,
};

const WEIGHT_DECIMALS = 8;

/** The index's levels in the period, each at its latest revision. The rows come oldest revision first. */
export function levelsTable(
  { from, to }: Pick<Manifest, 'from' | 'to'>,
  rows: LevelRecord[],
  { decimals }: Rulebook,
): string {
  const latest = new Map(
    rows.filter(({ day }) => from <= day && day <= to).map((row) => [`${row.day} ${row.variant}`, row]),
  );
  return toCsv([
    ['date', 'variant', 'level', 'divisor'],
    ...[...latest]
      .sort(([a], [b]) => compareText(a, b))
      .map(([, { day, variant, level, divisor }]) => [day, variant, fixed(dec(level), decimals.level), divisor]),
  ]);
}

/** The approved reviews that the period touches. */
export const weightsTable = ({ from, to }: Pick<Manifest, 'from' | 'to'>, plans: Stored<Plan>[]): string =>
  toCsv([
    ['selection_day', 'rebalance_day', 'id', 'weight'],
    ...plans
      .filter(({ selectionDay, rebalanceDay }) => selectionDay <= to && rebalanceDay >= from)
      .sort((a, b) => compareText(a.selectionDay, b.selectionDay))
      .flatMap(({ selectionDay, rebalanceDay, targets }) =>
        targets.map(({ id, weight }) => [selectionDay, rebalanceDay, id, fixed(dec(weight), WEIGHT_DECIMALS)]),
      ),
  ]);

export const votesTable = (entries: Entry[]): string =>
  toCsv([
    ['entry', 'at', 'voter', 'choice', 'what', 'reason', 'submission'],
    ...entries
      .filter(isVote)
      .map((entry) => [
        entry.number,
        entry.at,
        entry.actorName,
        traitsOf(entry).choice,
        entry.summary,
        entry.reason,
        DETAILS.vote(entry).hash,
      ]),
  ]);

export const packedEntries: z.ZodType<Entry[]> = z.array(
  z.looseObject({
    number: z.int(),
    at: text,
    actorId: text.nullable(),
    actorName: text,
    action: text,
    indexId: text.nullable(),
    summary: text,
    reason: text.nullable(),
    details: z.unknown(),
    previousHash: text,
    hash: text,
  }),
);

export const packedProposal: z.ZodType<ProposalRecord> = z.looseObject({
  id: text,
  kind: text,
  status: z.enum(PROPOSAL_STATUSES),
  title: text,
  indexId: text.nullable(),
  day: maybeText,
  submissions: z.array(
    z.looseObject({
      proposalId: text,
      number: z.int(),
      content: z.unknown(),
      inputs: z.unknown(),
      rulebookHash: text.nullable(),
      marketVersion: z.int(),
      note: text.nullable(),
      authorId: text,
      policy: storedPolicy,
      hash: text,
      votes: z.array(z.looseObject({ voterId: text, choice: z.enum(Choice), reason: text.nullable() })),
    }),
  ),
  publication: z
    .looseObject({
      slug: text,
      texts: z.unknown(),
      facts: z.unknown(),
      chainNumber: z.int(),
      chainHead: text,
      at: text,
    })
    .optional(),
});
