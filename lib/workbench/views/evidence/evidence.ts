import type { Day } from '../../../engine/day';
import type { Entry } from '../../base/audit';
import { traitsOf } from '../../base/audit-actions';
import { conflict, type WorkbenchError } from '../../base/errors';
import type { Choice, ProposalStatus } from '../../generated/client';
import type { LevelRecord } from '../../record/indices/stored-days';
import type { RulebookVersion } from '../../record/indices/stored-index';
import { standingImports, withDelta, type MarketDelta, type StoredMarket } from '../../record/market/market-state';
import type { Attachment } from '../../record/proposals/attachment';
import type { Policy } from '../../record/proposals/proposal';
import { DETAILS } from './entry-details';

// The record as plain data. It comes from the database or from an evidence pack, and both are checked by the same code.

export interface IndexRecord {
  id: string;
  liveDate: Day;
  versions: RulebookVersion[];
}

export interface SubmissionRecord {
  proposalId: string;
  number: number;
  content: unknown;
  inputs: unknown;
  rulebookHash: string | null;
  marketVersion: number;
  note: string | null;
  authorId: string;
  policy: Policy;
  hash: string;
  votes: { voterId: string; choice: Choice; reason: string | null }[];
}

export interface ProposalRecord {
  id: string;
  kind: string;
  status: ProposalStatus;
  title: string;
  indexId: string | null;
  day?: Day;
  /** Oldest first. */
  submissions: SubmissionRecord[];
  publication?: { slug: string; texts: unknown; facts: unknown; chainNumber: number; chainHead: string; at: string };
}

/** Some levels that were stored together, as their audit entry describes them. */
export interface LevelRun {
  number: number;
  indexId: string;
  from: Day;
  to: Day;
  revision: number;
  marketVersion: number;
  edition: number;
  levelsHash: string;
  /** The days that a restatement has left without a level. */
  withdrawn: Day[];
}

export interface ImportRecord {
  id: number;
  withdraws: number | null;
}

export interface Evidence {
  /** In order. A pack has only those that concern its index or the market. */
  entries: Entry[];
  indices: IndexRecord[];
  imports: ImportRecord[];
  proposals(): AsyncIterable<ProposalRecord> | Iterable<ProposalRecord>;
  /** None unless it is there, and as it was. */
  attached(attachment: Attachment): Promise<Buffer | undefined>;
  /** What some imports stored. */
  deltaOf(importIds: number[]): Promise<MarketDelta>;
  /** In order of day, and then of the rulebook's variants. */
  levelsOf(run: LevelRun, variants: readonly string[]): Promise<LevelRecord[]>;
}

/** The record is not what it says of itself. */
export const discrepancy = (message: string): WorkbenchError => conflict(message);

export const levelRuns = (entries: Entry[]): LevelRun[] =>
  entries
    .filter((entry) => traitsOf(entry).stores === 'levels')
    .map((entry) => ({ ...DETAILS.levels(entry), number: entry.number, indexId: entry.indexId ?? '' }));

const RECENT_MARKETS = 8;

export type MarketAt = (version: number) => Promise<StoredMarket>;

/** Gives the market at any version, with nothing taken from a cache. It costs only the imports since a recent one. */
export function marketsOf({ imports, deltaOf }: Pick<Evidence, 'imports' | 'deltaOf'>): MarketAt {
  let recent: StoredMarket[] = [];
  return async (version) => {
    const known = imports.filter(({ id }) => id <= version);
    const lastWithdrawal = known.findLast(({ withdraws }) => withdraws)?.id ?? 0;
    const base = recent.findLast((each) => lastWithdrawal <= each.version && each.version <= version);
    if (base?.version === version) return base;
    const market = withDelta(base, version, await deltaOf(standingImports(known, base)));
    recent = [...recent.slice(1 - RECENT_MARKETS), market].sort((a, b) => a.version - b.version);
    return market;
  };
}

/** Whether an entry records a change of a proposal's status. */
export const isStep = (entry: Entry): boolean => !!traitsOf(entry).status;

export const isVote = (entry: Entry): boolean => !!traitsOf(entry).choice;

/** An index's rows with those of its next run, which may have left some days without a level. */
export const afterRun = (
  rows: readonly LevelRecord[],
  { withdrawn }: LevelRun,
  added: readonly LevelRecord[],
): LevelRecord[] => (withdrawn.length > 0 ? rows.filter(({ day }) => !withdrawn.includes(day)) : rows).concat(added);
