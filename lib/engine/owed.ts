import { stepDays } from './basket/rebalance';
import { reviewsDue } from './basket/reviews-due';
import type { Calculator } from './calculator';
import { earlier, later, type Day } from './day';
import { isBasket } from './rulebook/kind';
import { fullDayOnAll, rolledDay, type ReviewDates } from './schedule';

/** Something that has been decided for the close of a day. */
export type Commitment = { id: string; day: Day } & (
  | {
      kind: 'rebalance';
      selectionDay: Day;
      /** The companies held before it, and those selected. */
      companies: readonly string[];
      /** The committee has set its day, and not the rules. */
      byCommittee: boolean;
    }
  | { kind: 'change' | 'end' }
);

export interface OwedReview {
  kind: 'review';
  dates: ReviewDates;
  /** The date of the committee's list that calls for it, where one does. */
  listed?: Day;
}

export interface OwedDecision {
  kind: Commitment['kind'];
  id: string;
  /** The day that it was decided for, and the one on which it falls due as the calendars are now. */
  planned: Day;
  day: Day;
  /** The closes at which it is carried out: more than one for a phased rebalance. */
  steps: Day[];
}

export type Duty = OwedReview | OwedDecision;

export interface Owing {
  /** Reviews that were selected up to this day are left out. */
  after: Day;
  commitments: readonly Commitment[];
  /** The earliest close at which something can still be carried out. */
  earliest: Day;
  /** Whether a calculation day will never have a level. */
  isSuspended(day: Day): boolean;
}

function dueDay(calculator: Calculator, commitment: Commitment, { earliest, isSuspended }: Owing): Day {
  const { calendar, market } = calculator;
  const { day } = commitment;
  if (commitment.kind === 'end') {
    let last = calendar.preceding(day);
    while (isSuspended(last)) last = calendar.shift(last, -1);
    return last;
  }
  if (commitment.kind !== 'rebalance' || commitment.byCommittee) return calendar.following(day);
  const { rulebook } = calculator.on(commitment.selectionDay);
  if (rulebook.kind === 'basket' && rulebook.schedule.roll === 'components') {
    const exchanges = new Set(commitment.companies.map((id) => market.listing(id).security.exchange));
    return fullDayOnAll(calendar, market.calendars, [...exchanges], day);
  }
  return rolledDay(rulebook, calendar, day, later(earliest, commitment.selectionDay));
}

function stepsFrom(calculator: Calculator, commitment: Commitment, day: Day): Day[] {
  const { rulebook, market } = calculator.on(day);
  return commitment.kind === 'rebalance' && isBasket(rulebook)
    ? stepDays(rulebook, market, commitment.companies, day)
    : [day];
}

/**
 * What an index owes by a day, on its market as that is known now: the reviews that its rules and its lists call for, and
 * each decision on the day that the rulebook's roll gives it. A caller holds this against what has been done.
 */
export function owedBy(calculator: Calculator, day: Day, owing: Owing): Duty[] {
  const { market, rulebook } = calculator;
  const reviews = calculator.versions.flatMap((version) =>
    (version.basket ? reviewsDue(version.basket, later(owing.after, rulebook.start.date), day) : [])
      .filter(({ selectionDay }) => calculator.on(selectionDay) === version)
      .map((dates): OwedReview => {
        const own = version.rulebook;
        const list =
          own.kind === 'committee-list' ? market.listsOf(own.compositions)?.at(dates.selectionDay) : undefined;
        return { kind: 'review', dates, listed: list?.date };
      }),
  );
  const decisions = owing.commitments.map((commitment): OwedDecision => {
    const due = dueDay(calculator, commitment, owing);
    return {
      kind: commitment.kind,
      id: commitment.id,
      planned: commitment.day,
      day: due,
      steps: stepsFrom(calculator, commitment, due),
    };
  });
  return [...reviews, ...decisions.filter(({ planned, day: due }) => earlier(planned, due) <= day)];
}
