import { Timelines } from '../../../engine/market/timelines';
import { themeOf } from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { describer } from '../../../themes/universe';
import { formatNumber, plural } from '../../../wording/format';
import { signedVerdicts } from '../../record/market/decided-themes';
import type { StoredMarket } from '../../record/market/market-state';
import type { History } from './history';

/** How much of a back-test's theme was known only later, in sentences. */
export function themeHindsight(stored: StoredMarket, rulebook: Rulebook, { selections }: History): string[] {
  const themeId = themeOf(rulebook);
  if (!themeId) return [];
  const describe = describer(stored.tables);
  const verdicts = new Timelines(
    signedVerdicts(stored.rows).filter(({ theme }) => theme === themeId),
    ({ id }) => id,
  );
  const picks = selections.flatMap(({ day, weights }) =>
    Object.keys(weights).map((id) => ({ day, verdict: verdicts.get(id)?.at(day), company: describe(id, day) })),
  );
  const judgedLater = picks.filter(
    ({ day, verdict }) =>
      verdict && verdict.judged > day && verdict.date === stored.market.themeRow(themeId, verdict.id, day)?.date,
  ).length;
  const describedLater = picks.filter(
    ({ day, company }) => company?.description && !(company.describedOn && company.describedOn <= day),
  ).length;
  const some = (count: number): string =>
    `${formatNumber(count)} of the ${plural(picks.length, 'place')} in its selections`;
  return [
    ...(judgedLater > 0 ? [`${some(judgedLater)} rest on a verdict that was given after that selection day.`] : []),
    ...(describedLater > 0
      ? [`For ${some(describedLater)}, the company's description has no date, or a later one.`]
      : []),
  ];
}
