import type { Day } from '../../engine/day';
import type { ShownStatus } from '../../wording/labels';

export interface Task {
  /** What is to be done: "Vote". */
  verb: string;
  title: string;
  path: string;
  due: Day;
  status: ShownStatus;
  /** Whether it waits for this person, or for others. */
  mine: boolean;
}

export interface Trouble {
  title: string;
  message: string;
  path: string;
}

export interface Agenda {
  /** Soonest first. */
  tasks: Task[];
  troubles: Trouble[];
}
