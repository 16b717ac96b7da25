import type { Day } from '../../../engine/day';
import { themeOf } from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { onlyReweights } from '../../../engine/schedule';

/** One that only sets the weights again selects nobody, so it needs no verdicts. */
export const needsVerdicts = (rulebook: Rulebook, scheduledDay: Day): boolean =>
  !!themeOf(rulebook) && !onlyReweights(rulebook, scheduledDay);
