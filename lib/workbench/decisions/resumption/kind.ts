import type { Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { invalid } from '../../base/errors';
import { DATED, preparedInWords } from '../../deciding/dated-kind';
import type { Kind } from '../../deciding/kind';
import type { Prepared } from '../../deciding/propose';
import { decisionsOf, openDisruption, resumptionContent, type ResumptionContent } from '../../record/indices/decisions';
import type { StoredIndex } from '../../record/indices/stored-index';

export const resumptionKind: Kind<ResumptionContent> = {
  ...DATED,
  name: 'resumption',
  content: resumptionContent,
  // Its index is suspended until it is decided.
  flags: undefined,
};

export async function prepareResumption(index: StoredIndex, day: Day, lastPrices: boolean): Promise<Prepared> {
  const { from } = openDisruption(await decisionsOf(index, index.workingDay)) ?? { from: day };
  if (day < from) throw invalid(`The disruption begins on ${formatDay(from)}. Choose that day or a later one.`);
  const gap = day > from ? ` The days since ${formatDay(from)} have no level.` : '';
  return preparedInWords(resumptionKind, index, {
    what: 'resumption',
    day,
    content: { from, resumesOn: day, lastPrices },
    announced: { kind: 'resumption', from, lastPrices },
    summary: `The ${index.rulebook.name} is calculated again from ${formatDay(day)}${lastPrices ? ', on the last prices where there are no new ones' : ''}.${gap}`,
  });
}
