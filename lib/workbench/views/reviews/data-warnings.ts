import { addMonths, type Day } from '../../../engine/day';
import type { Market } from '../../../engine/market/market';
import { formatDay, sentence, someOf } from '../../../wording/format';
import type { Company } from '../../record/reviews/work-out';

const NAMES_SHOWN = 5;

function naming(companies: readonly Company[], fault: string): string[] {
  if (companies.length === 0) return [];
  return [
    `${fault} ${sentence(
      someOf(
        companies.map(({ name }) => name),
        NAMES_SHOWN,
      ),
    )}`,
  ];
}

/** What a member should know about the data behind a selection before voting on it. */
export function dataWarnings(
  market: Market,
  companies: readonly Company[],
  selectionDay: Day,
  rebalanceDay: Day,
): string[] {
  const selected = companies.filter(({ stage }) => stage === 'selected');
  const where = (test: (company: Company) => unknown): Company[] => selected.filter(test);
  const lastOpen = ({ exchange }: Company): Day => market.calendars.get(exchange).preceding(selectionDay);
  return [
    ...naming(
      where((company) => company.figures && company.figures.priceDay < lastOpen(company)),
      `The price is older than ${formatDay(selectionDay)} for`,
    ),
    ...naming(
      where(({ figures }) => figures && figures.sharesDay < addMonths(selectionDay, -12)),
      'The share count is more than a year old for',
    ),
    ...naming(
      where(({ id }) => market.find(id)?.exitBy(rebalanceDay)),
      'An exit is on record before the rebalance, which will drop',
    ),
    ...naming(
      companies.filter(({ current, unavailable }) => current && unavailable && unavailable !== 'exited'),
      'Missing data alone drops',
    ),
    ...market.calendars.warnings(
      selected.map(({ exchange }) => exchange),
      selectionDay,
      rebalanceDay,
    ),
  ];
}
