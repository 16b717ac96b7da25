import type { Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { DATED, knockOn, preparedInWords } from '../../deciding/dated-kind';
import type { Kind } from '../../deciding/kind';
import type { Prepared } from '../../deciding/propose';
import { terminationContent } from '../../record/indices/decisions';
import type { StoredIndex } from '../../record/indices/stored-index';

export const terminationKind: Kind<{ lastDay: Day }> = {
  ...DATED,
  name: 'termination',
  content: terminationContent,
  decidedBy: 'oversight',
  task: { vote: 'Decide' },
};

export const prepareTermination = async (index: StoredIndex, day: Day): Promise<Prepared> =>
  preparedInWords(terminationKind, index, {
    what: 'termination',
    day,
    content: { lastDay: day },
    announced: { kind: 'termination', byRule: false },
    summary: `The ${index.rulebook.name} ends with its level of ${formatDay(day)}. Its history stays available.`,
    warnings: await knockOn(index, 'will stop'),
  });
