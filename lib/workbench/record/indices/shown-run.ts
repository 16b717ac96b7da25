import type { Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import type { RunProgress, StoredIndex } from './stored-index';

/** Whether a live index has nothing to calculate only because a past day's data has not come. */
export const isLate = ({ run, workingDay, liveDate }: StoredIndex, today: Day | undefined): boolean =>
  run.status === 'idle' && liveDate <= workingDay && workingDay < (today ?? '');

/** Where a run stands, for a reader: it is up to date only if no level is due. */
export const shownRun = (index: StoredIndex, today: Day | undefined): RunProgress =>
  isLate(index, today)
    ? {
        ...index.run,
        status: 'waiting',
        message: `Waiting for the data of ${formatDay(index.workingDay)}. None of it has arrived.`,
      }
    : index.run;
