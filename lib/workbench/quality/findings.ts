import type { Day } from '../../engine/day';

// These are statistics for a person to look at. None of them reaches a level.

export const CHECK_NAMES = {
  gap: 'Gap',
  stale: 'Stale price',
  jump: 'Jump with no action',
  'no-jump': 'Action with no jump',
  unit: 'Change of unit',
  twice: 'Entered twice',
  'stale-rate': 'Stale rate',
} as const;

export interface Finding {
  check: keyof typeof CHECK_NAMES;
  /** A security's id, a pair or a series. */
  subject: string;
  day: Day;
  message: string;
}

export const findingKey = ({ check, subject, day }: Finding): string => `${check} ${day} ${subject}`;
