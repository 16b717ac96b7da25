import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { onlyReweights } from '../../../engine/schedule';
import type { Stage } from '../../../engine/selection/types';
import { isNearMiss, whyInOrOut } from '../../../wording/candidate';
import { STAGE_NAMES } from '../../../wording/labels';
import { screenName } from '../../../wording/screens';
import type { Actor } from '../../base/access';
import { shownInputs } from '../../decisions/review/review-inputs';
import type { ReviewInputs } from '../../decisions/review/stored-inputs';
import { findSubject, type ReviewRef } from '../../record/reviews/stored-review';
import type { Company } from '../../record/reviews/work-out';
import { previousStages } from './earlier-selections';

export interface PoolCompany extends Company {
  why: string;
  nearMiss: boolean;
  /** How far it got at the last review, where that was different. */
  lastTime?: string;
  /** The last step of the funnel that it is still in. */
  reached: number;
}

export interface PoolView extends Pick<ReviewInputs, 'tilt' | 'problem'> {
  rulebook: BasketRulebook;
  funnel: { name: string; count: number }[];
  companies: PoolCompany[];
}

/** Each step of the funnel, with who is still in after it. */
function funnelSteps(
  rulebook: BasketRulebook,
  reweights: boolean,
): { name: string; keeps(company: Company): boolean }[] {
  const {
    screens = [],
    onePerIssuer,
    volatility,
    rank,
  } = rulebook.kind === 'basket' && !reweights ? rulebook.selection : {};
  const unless = (name: string, stage: Stage) => ({ name, keeps: (company: Company) => company.stage !== stage });
  return [
    { name: 'All securities', keeps: () => true },
    ...(rulebook.kind === 'basket' ? [unless('Priced and listed', 'unavailable')] : []),
    // A company that the committee added is in at every step, so that the funnel only narrows.
    ...screens.map((screen, i) => ({
      name: screenName(screen),
      keeps: ({ checks, stage }: Company) => stage === 'selected' || checks[i].passed,
    })),
    ...(onePerIssuer ? [unless('One line each', 'second-line')] : []),
    ...(volatility ? [unless('Low volatility', 'too-volatile')] : []),
    ...(rank ? [unless('Ranked', 'unranked')] : []),
    ...(reweights ? [unless('Current', 'not-reviewed')] : []),
    { name: 'Selected', keeps: ({ stage }) => stage === 'selected' },
  ];
}

/** How many are still in after each step, and the last step that each company is still in. */
export function funnelOf(
  rulebook: BasketRulebook,
  companies: readonly Company[],
  reweights = false,
): { funnel: PoolView['funnel']; reached: number[] } {
  const steps = funnelSteps(rulebook, reweights);
  const reached = companies.map((company) => {
    const fallsAt = steps.findIndex(({ keeps }) => !keeps(company));
    return (fallsAt < 0 ? steps.length : fallsAt) - 1;
  });
  return { reached, funnel: steps.map(({ name }, i) => ({ name, count: reached.filter((last) => last >= i).length })) };
}

export async function viewPool({ actor, ...ref }: ReviewRef & { actor: Actor }): Promise<PoolView> {
  const subject = await findSubject(actor, ref);
  const { rulebook } = subject.index;
  const { companies, tilt, problem } = await shownInputs(subject);
  const previous = await previousStages(subject);
  const reweights = onlyReweights(rulebook, subject.context.scheduledDay);
  const { funnel, reached } = funnelOf(rulebook, companies, reweights);
  const explained = companies.map((company, i): PoolCompany => {
    const before = previous.get(company.id) ?? (previous.size > 0 ? 'unavailable' : company.stage);
    return {
      ...company,
      why: whyInOrOut(rulebook, company),
      nearMiss: isNearMiss(rulebook, company),
      lastTime:
        before === company.stage || [before, company.stage].includes('not-reviewed') ? undefined : STAGE_NAMES[before],
      reached: reached[i],
    };
  });
  // Its screens and its ranking say nothing in such a review.
  const shown = reweights && rulebook.kind === 'basket' ? { ...rulebook, selection: { screens: [] } } : rulebook;
  return { rulebook: shown, funnel, companies: explained, tilt, problem };
}
