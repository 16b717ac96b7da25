import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { formatDay, formatNumber, formatPercent } from '../../../wording/format';
import { STAGE_NAMES } from '../../../wording/labels';
import { entryName } from '../../../wording/limits';
import { screenName } from '../../../wording/screens';
import { canonical } from '../../base/hash';
import type { Difference } from '../../deciding/kind';
import type { ReviewInputs } from './stored-inputs';

/** Each fact that a person would recognise, by subject and name, as text. */
type Facts = Map<string, Map<string, string>>;

const NONE = 'none';

function factsOf(rulebook: BasketRulebook, { companies, plan, exceptions, verdicts, problem }: ReviewInputs): Facts {
  const screens = rulebook.kind === 'basket' ? rulebook.selection.screens : [];
  const facts: Facts = new Map();
  const note = (id: string, what: string, value: string | undefined): void => {
    if (value !== undefined) facts.set(id, (facts.get(id) ?? new Map<string, string>()).set(what, value));
  };
  note('', 'Problem', problem);
  note('', 'Rebalance day', plan && formatDay(plan.rebalanceDay));
  for (const { id, figures, checks, stage, score, category, firstLine } of companies) {
    checks.forEach(
      ({ amount, passed }, i) =>
        amount === undefined &&
        screens[i].type !== 'theme' &&
        note(id, screenName(screens[i]), passed ? 'passes' : 'fails'),
    );
    note(id, 'Line that stands for its company', firstLine);
    note(id, 'Outcome', STAGE_NAMES[stage]);
    note(id, 'Price', figures && formatNumber(figures.price));
    note(id, 'Share count', figures && formatNumber(figures.shares, 0));
    note(id, 'Free float', figures && formatPercent(figures.freeFloat));
    note(id, 'Exchange rate', figures && formatNumber(figures.rate, 8));
    note(id, 'Category', category);
    if (rulebook.kind === 'basket' && rulebook.selection.rank?.by === 'theme-score') note(id, 'Theme score', score);
    checks.forEach(
      ({ amount }, i) =>
        screens[i].type === 'adv' && note(id, screenName(screens[i]), amount && formatNumber(amount, 0)),
    );
  }
  for (const { securityId, relevant, reason } of verdicts)
    note(securityId, 'Verdict', `${relevant ? 'Relevant' : 'Not relevant'}: ${reason}`);
  for (const { entry, securityId = entry ? entryName(rulebook, entry) : '', kind, cap, reason } of exceptions) {
    note(
      securityId,
      'Exception',
      `${{ include: 'Added', exclude: 'Left out', cap: `Cap of ${formatPercent(cap ?? 0)}` }[kind]}: ${reason}`,
    );
  }
  return facts;
}

/** What differs between the inputs that were frozen and today's. Causes come first, then the weights that they move. */
export function inputDifferences(rulebook: BasketRulebook, frozen: ReviewInputs, live: ReviewInputs): Difference[] {
  // A security that could not be selected then or now is nothing that the proposal rests on.
  const material = (inputs: ReviewInputs): ReviewInputs => ({
    ...inputs,
    companies: inputs.companies.filter(({ stage }) => stage !== 'unavailable'),
  });
  const [before, after] = [material(frozen), material(live)];
  if (canonical(before) === canonical(after)) return [];

  const names = new Map([...frozen.companies, ...live.companies].map(({ id, name }) => [id, name]));
  const compared = (was: Facts, now: Facts): Difference[] =>
    [...new Set([...was.keys(), ...now.keys()])].flatMap((id) =>
      [...new Set([...(was.get(id)?.keys() ?? []), ...(now.get(id)?.keys() ?? [])])]
        .map((what) => ({
          subject: names.get(id) ?? 'The review',
          what,
          was: was.get(id)?.get(what) ?? NONE,
          now: now.get(id)?.get(what) ?? NONE,
        }))
        .filter((difference) => difference.was !== difference.now)
        // Only a company that gets as far as the ranking has these, so their coming and going is no cause.
        .filter(
          ({ what, ...values }) =>
            !['Category', 'Theme score'].includes(what) || ![values.was, values.now].includes(NONE),
        ),
    );
  const weights = ({ plan }: ReviewInputs): Facts =>
    new Map(plan?.targets.map(({ id, weight }) => [id, new Map([['Weight', formatPercent(weight, 4)]])]));
  const found = [
    ...compared(factsOf(rulebook, before), factsOf(rulebook, after)),
    ...compared(weights(before), weights(after)),
  ];
  if (found.length > 0) return found;

  const then = new Map(before.companies.map((company) => [company.id, canonical(company)]));
  const changed = after.companies
    .filter((company) => then.get(company.id) !== canonical(company))
    .map(({ name }) => name);
  return (changed.length > 0 ? changed : ['The review']).map((subject) => ({
    subject,
    what: 'Other figures',
    was: 'as submitted',
    now: 'changed, with the same result',
  }));
}
