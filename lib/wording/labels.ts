import type { ValueRatio } from '../engine/rulebook/selection-schema';
import type { PiotroskiTest, Stage } from '../engine/selection/types';
import { capitalised, spelledOut } from './format';

export const ROLE_NAMES = {
  analyst: 'Analyst',
  member: 'Committee member',
  oversight: 'Oversight',
  admin: 'Admin',
} as const;

export const CHOICE_NAMES = { approve: 'Approved', reject: 'Rejected', recuse: 'Recused' } as const;

export const STAGE_NAMES: Record<Stage, string> = {
  unavailable: 'Not available',
  'screened-out': 'Screened out',
  'second-line': 'Second line',
  'too-volatile': 'Too volatile',
  unranked: 'Not ranked',
  'left-out': 'Left out',
  'passed-over': 'Ranked too low',
  unweighted: 'No weight',
  'not-reviewed': 'Not reviewed',
  selected: 'Selected',
};

export const PIOTROSKI_NAMES: Record<PiotroskiTest, string> = {
  profitable: 'Return on assets is not negative',
  'cash-positive': 'Operating cash flow is not negative',
  'cash-backed': 'Return is no higher than cash flow',
  'return-not-lower': 'Return on assets is not lower',
  'leverage-not-higher': 'Leverage is not higher',
  'liquidity-not-lower': 'Current ratio is not lower',
  'no-dilution': 'Share count has not grown too much',
  'margin-not-lower': 'Gross margin is not lower',
  'turnover-not-lower': 'Asset turnover is not lower',
};

export const ratioName = ({ figure, over }: ValueRatio): string =>
  `${figure === 'ebitda' ? 'EBITDA' : capitalised(spelledOut(figure))} / ${over === 'market-cap' ? 'price' : 'EV'}`;

export type Tone = 'neutral' | 'info' | 'good' | 'warning' | 'bad';

export interface Status {
  label: string;
  tone: Tone;
}

export const PROPOSAL_STATUS = {
  draft: { label: 'Draft', tone: 'neutral' },
  submitted: { label: 'Waiting for approval', tone: 'info' },
  approved: { label: 'Approved', tone: 'good' },
  rejected: { label: 'Rejected', tone: 'bad' },
  withdrawn: { label: 'Withdrawn', tone: 'neutral' },
  published: { label: 'Published', tone: 'good' },
  in_effect: { label: 'In effect', tone: 'good' },
  scheduled: { label: 'Scheduled', tone: 'info' },
  outdated: { label: 'Outdated', tone: 'warning' },
  due: { label: 'Due', tone: 'info' },
  overdue: { label: 'Overdue', tone: 'bad' },
  held: { label: 'Held back', tone: 'warning' },
  incomplete: { label: 'Waiting for data', tone: 'warning' },
  stopped: { label: 'Stopped', tone: 'bad' },
  suspended: { label: 'Suspended', tone: 'bad' },
  lapsed: { label: 'Lapsed', tone: 'neutral' },
  revoked: { label: 'Revoked', tone: 'warning' },
  superseded: { label: 'Superseded', tone: 'neutral' },
  preview: { label: 'Preview', tone: 'neutral' },
} satisfies Record<string, Status>;

export type ShownStatus = keyof typeof PROPOSAL_STATUS;

export const RUN_STATUS = {
  queued: { label: 'Queued', tone: 'info' },
  running: { label: 'Calculating', tone: 'info' },
  idle: { label: 'Up to date', tone: 'good' },
  waiting: { label: 'Waiting', tone: 'warning' },
  held: PROPOSAL_STATUS.held,
  suspended: PROPOSAL_STATUS.suspended,
  stopped: PROPOSAL_STATUS.stopped,
  ended: { label: 'Ended', tone: 'neutral' },
} satisfies Record<string, Status>;

export const SCOPE_NAMES = {
  'indices:read': 'Read private indices',
  'data:write': 'Upload market data',
  'quotes:write': 'Send live quotes',
  'metrics:read': 'Read metrics',
} as const;

export const TRACKER_FILE_NAMES = {
  closing: 'Closing composition',
  opening: "Next day's opening composition",
  'pro-forma': 'Pro-forma composition',
  actions: 'Coming corporate actions',
  levels: 'Level history',
} as const;

export const CHECK_NAMES = {
  gap: 'Gap',
  stale: 'Stale price',
  jump: 'Jump with no action',
  'no-jump': 'Action with no jump',
  unit: 'Change of unit',
  twice: 'Entered twice',
  'stale-rate': 'Stale rate',
  'rate-jump': 'Jump in a rate',
  'share-jump': 'Jump in a share count',
  'closed-day': 'Close on a closed day',
  repeated: 'Repeated action',
  adjusted: 'Adjusted closes',
  'after-exit': 'Action after an exit',
} as const;
