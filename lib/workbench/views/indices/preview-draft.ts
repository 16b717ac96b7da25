import { lastDataDay } from '../../../engine/calculate';
import type { Day } from '../../../engine/day';
import { dec, ONE, sum } from '../../../engine/decimal';
import type { Market } from '../../../engine/market/market';
import { isBasket } from '../../../engine/rulebook/kind';
import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { fieldWarnings } from '../../../engine/selection/field-warnings';
import { isInputError, type Problem } from '../../../files/input-error';
import { rulebookYaml } from '../../../files/rulebooks/write-rulebook';
import { limitsTable } from '../../../wording/limits';
import { describeRulebook, type Paragraph } from '../../../wording/rulebook';
import type { SheetTable } from '../../../wording/sheet';
import { underlyingMismatches } from '../../../wording/underlyings';
import type { Person } from '../../base/access';
import { isExpected } from '../../base/errors';
import { draftedIndex, loadDraft } from '../../decisions/rulebook/drafts';
import { saveDraft } from '../../decisions/rulebook/saved-drafts';
import { componentsOf } from '../../record/indices/levels';
import { findIndices, underlyingNames } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { workOut } from '../../record/reviews/work-out';
import { funnelOf, type PoolView } from '../reviews/view-pool';

/** What some rules would select on the latest data. */
export interface DraftPreview {
  day: Day;
  funnel: PoolView['funnel'];
  problem?: string;
  weights?: {
    count: number;
    effectiveCount: number;
    largest: { id: string; name: string; weight: number; isHeld: boolean }[];
    limits?: SheetTable;
  };
}

export interface DraftCheck {
  problems: Pick<Problem, 'row' | 'field' | 'message'>[];
  warnings?: string[];
  rules: Paragraph[];
  /** With all that it extends written out. */
  whole?: string;
  preview?: DraftPreview;
}

const LARGEST = 10;

function previewOf(rulebook: BasketRulebook, market: Market, day: Day, current: string[]): DraftPreview {
  // As at a start, it selects anew and rolls no day.
  const rules = { ...rulebook, start: { ...rulebook.start, date: day } };
  const context = { scheduledDay: day, selectionDay: day, rebalanceDay: day, current };
  const { companies, plan, weighting, problem } = workOut({ context }, market, rules, {});
  const { funnel } = funnelOf(rulebook, companies);
  if (!plan || !weighting) return { day, funnel: companies.length > 0 ? funnel : [], problem };
  const nameOf = (id: string): string | undefined => market.find(id)?.security.name;
  const held = new Set(weighting.passes.flatMap(({ capped }) => capped));
  const lines = plan.targets
    .map(({ id, weight }) => ({ id, weight: Number(weight) }))
    .sort((a, b) => b.weight - a.weight);
  const { limits = [], floor } = rulebook.kind === 'basket' ? rulebook.weighting : {};
  return {
    day,
    funnel,
    weights: {
      count: lines.length,
      effectiveCount: ONE.div(sum(plan.targets.map(({ weight }) => dec(weight).toDecimalPlaces(12).pow(2)))).toNumber(),
      largest: lines
        .slice(0, LARGEST)
        .map((line) => ({ ...line, name: nameOf(line.id) ?? line.id, isHeld: held.has(line.id) })),
      limits: limitsTable(limits, floor, weighting, plan.targets, nameOf),
    },
  };
}

interface Checking {
  actor: Person;
  indexId?: string;
  yaml(): Promise<string>;
  /** It is saved under this id, whatever is wrong with it. */
  saveAs?: string;
  basedOn?: number;
}

/** What is wrong with a draft, or else its rules in words and what they would select. */
export async function checkDraft({ yaml: read, saveAs, basedOn, ...ref }: Checking): Promise<DraftCheck> {
  const index = await draftedIndex(ref);
  const yaml = (await read()).replaceAll('\0', '').toWellFormed();
  if (saveAs) await saveDraft(ref.actor, saveAs, { yaml, indexId: index?.id, basedOn });
  const warnings: string[] = [];
  const family = await loadDraft(yaml, index, (warning) => warnings.push(warning)).catch((error: unknown) => {
    if (!isInputError(error)) throw error;
    return error;
  });
  if ('problems' in family) return { problems: [...family.problems], rules: [] };
  const { rulebook } = family;
  const { market } = await loadMarket();
  warnings.push(...underlyingMismatches(family));
  const [twin] = index ? [] : await findIndices({ id: rulebook.id });
  const check: DraftCheck = {
    problems: twin ? [{ field: 'id', message: `id is that of the ${twin.rulebook.name}. Choose another` }] : [],
    warnings,
    rules: describeRulebook(rulebook, await underlyingNames({ rulebook })),
    whole: rulebookYaml(rulebook),
  };
  try {
    const calendar = market.calendars.get(rulebook.calendar);
    const [{ date }, day] = [rulebook.start, calendar.preceding(lastDataDay(family, market))];
    if (!calendar.isOpen(date))
      check.problems.push({
        field: 'start.date',
        message: `start.date is no calculation day. Start on ${calendar.following(date)}`,
      });
    if (!isBasket(rulebook)) return check;
    warnings.push(...fieldWarnings(rulebook, market, day));
    for (const currency of rulebook.currencies ?? [])
      if (!market.data.fx?.some(({ base, quote }) => [base, quote].includes(currency)))
        check.problems.push({
          field: 'currencies',
          message: `currencies has ${currency}, for which there is no exchange rate. Check the code, or import its rates`,
        });
    const current = index ? (await componentsOf(index.id)).map(({ id }) => id) : [];
    return { ...check, preview: previewOf(rulebook, market, day, current) };
  } catch (error) {
    if (!isExpected(error)) throw error;
    return { ...check, warnings: [...warnings, error.message] };
  }
}
