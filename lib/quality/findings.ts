import type { Day } from '../engine/day';
import type { CHECK_NAMES } from '../wording/labels';

// These are statistics for a person to look at. None of them reaches a level.

export interface Finding {
  check: keyof typeof CHECK_NAMES;
  /** A security's id, a pair or a series. */
  subject: string;
  day: Day;
  message: string;
}

export const findingKey = ({ check, subject, day }: Finding): string => `${check} ${day} ${subject}`;
