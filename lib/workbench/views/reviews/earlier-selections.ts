import type { Day } from '../../../engine/day';
import type { RuledRulebook } from '../../../engine/rulebook/schema';
import type { Plan, Stage } from '../../../engine/selection/types';
import type { Stored } from '../../../engine/stored';
import { whyInOrOut } from '../../../wording/candidate';
import { againstEarlier, type AgainstEarlier, type Targets } from '../../../wording/unusual';
import { whyNow, type LastTime } from '../../../wording/why-now';
import { db, fromJson, toDate, toDay } from '../../base/db';
import { storedInputs, type ReviewInputs } from '../../decisions/review/stored-inputs';
import { versionOn } from '../../record/indices/stored-index';
import { liveMarketOf } from '../../record/market/live-market';
import { frozenInputs, latestSubmission, type FrozenSubmission } from '../../record/proposals/proposal';
import { reviewContent } from '../../record/proposals/review-content';
import { isBinding } from '../../record/proposals/status';
import { planAsStored, storedStages } from '../../record/proposals/stored-selection';
import { reviewsOf, stagesOf, type ReviewSubject } from '../../record/reviews/stored-review';
import { workOut, type Company } from '../../record/reviews/work-out';

/** A selection before a review: one that was approved, or the rules' own before the live date. */
interface EarlierSelection {
  selectionDay: Day;
  plan(): Promise<Stored<Plan>>;
  stages(): Promise<Map<string, Stage>>;
  /** Only an approved one has kept its figures. */
  companies?(): Promise<Company[]>;
}

/** Oldest first. */
async function earlierSelections({ index, context }: ReviewSubject, most: number): Promise<EarlierSelection[]> {
  const approved = (await reviewsOf(index))
    .filter(({ scheduledDay, state }) => scheduledDay < context.scheduledDay && isBinding(state))
    .map(({ context: { selectionDay }, proposal }): EarlierSelection => {
      const submission = async (): Promise<FrozenSubmission> =>
        (await latestSubmission(proposal.id)) as FrozenSubmission;
      const companies = async (): Promise<Company[]> =>
        (await frozenInputs(storedInputs, await submission())).companies;
      return {
        selectionDay,
        companies,
        plan: async () => fromJson(reviewContent, (await submission()).content).plan,
        stages: async () => new Map(stagesOf(await companies())),
      };
    });
  const days = await db().backTestedSelection.findMany({
    where: { indexId: index.id, selectionDay: { lte: toDate(context.selectionDay) } },
    orderBy: { selectionDay: 'asc' },
    select: { indexId: true, selectionDay: true },
  });
  const backTested = days.map((key): EarlierSelection => {
    const where = { indexId_selectionDay: key };
    return {
      selectionDay: toDay(key.selectionDay),
      plan: async () =>
        fromJson(
          planAsStored,
          (await db().backTestedSelection.findUniqueOrThrow({ where, select: { plan: true } })).plan,
        ),
      stages: async () =>
        new Map(
          fromJson(
            storedStages,
            (await db().backTestedSelection.findUniqueOrThrow({ where, select: { stages: true } })).stages,
          ),
        ),
    };
  });
  return [...backTested, ...approved].slice(-most);
}

/** How far each company got at the selection before. */
export const previousStages = async (subject: ReviewSubject): Promise<Map<string, Stage>> =>
  (await (await earlierSelections(subject, 1)).at(0)?.stages()) ?? new Map();

async function lastTimeOf(
  subject: ReviewSubject,
  earlier: readonly EarlierSelection[],
): Promise<(id: string) => LastTime | undefined> {
  const [before, last] = [earlier.at(-2), earlier.at(-1)];
  if (!last) return () => undefined;
  const { rulebook } = versionOn(subject.index, last.selectionDay);
  if (rulebook.kind !== 'basket') return () => undefined;
  const kept = await last.companies?.();
  const stages = kept ? new Map(stagesOf(kept)) : await last.stages();
  async function selectedAgain(): Promise<Company[]> {
    const [{ scheduledDay, selectionDay, rebalanceDay }, held] = [
      await (last as EarlierSelection).plan(),
      await before?.plan(),
    ];
    const context = {
      scheduledDay,
      selectionDay,
      rebalanceDay,
      current: held?.targets.map(({ id }) => id) ?? [],
      leaders: held?.leaders,
    };
    return workOut({ context }, await liveMarketOf(subject.index), rulebook as RuledRulebook, {}).companies;
  }
  const companies = new Map((kept ?? (await selectedAgain())).map((company) => [company.id, company]));
  return (id) => {
    const [stage, company] = [stages.get(id) ?? 'unavailable', companies.get(id)];
    // Figures that were worked out again are given only where they bear out what was stored.
    return { day: last.selectionDay, stage, ...(company?.stage === stage && { rulebook, company }) };
  };
}

export interface Background extends AgainstEarlier {
  /** For each company that joins or leaves. */
  whyNow: Map<string, string>;
}

const MOST_COMPARED = 8;

/** What a review's changes are against the selections before it. */
export async function backgroundOf(
  subject: ReviewSubject,
  { companies, plan }: Pick<ReviewInputs, 'companies'> & { plan: Stored<Plan> },
): Promise<Background> {
  const { rulebook } = subject.index;
  const earlier = await earlierSelections(subject, MOST_COMPARED + 1);
  const targetsOf = ({ selectionDay, targets }: Stored<Plan>): Targets => ({
    day: selectionDay,
    weights: new Map(targets.map(({ id, weight }) => [id, Number(weight)])),
  });
  const plans: Targets[] = [];
  for (const each of earlier) plans.push(targetsOf(await each.plan()));
  const names = new Map(companies.map(({ id, name }) => [id, name]));
  const movers = companies.filter(({ current, stage }) => current !== (stage === 'selected'));
  const lastTime = movers.length > 0 ? await lastTimeOf(subject, earlier) : undefined;
  return {
    ...againstEarlier(targetsOf(plan), plans, (id) => names.get(id) ?? id),
    whyNow: new Map(
      movers.map((company) => [
        company.id,
        rulebook.kind === 'basket'
          ? whyNow({ rulebook, company }, lastTime?.(company.id))
          : whyInOrOut(rulebook, company),
      ]),
    ),
  };
}
