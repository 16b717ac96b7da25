import { Calendars } from '../engine/calendar/calendars';
import { dateOf, monthOf, weekdayOf, type Day } from '../engine/day';
import type { RulebookFamily } from '../engine/rulebook/family';
import { loadRulebookText } from '../files/rulebooks/load-rulebook';

/** A schedule under which a review is open today, whatever day that is: selected already, and rebalanced next week. */
function openOn(today: Day, everyMonths: number): string {
  const calendar = new Calendars().get('XETR');
  let day = calendar.shift(today, 4);
  while (dateOf(day) > 28) day = calendar.shift(day, 1);
  const months = Array.from({ length: 12 }, (_, i) => i + 1).filter(
    (month) => (month - monthOf(day)) % everyMonths === 0,
  );
  return `
calendar: XETR
schedule:
  months: [${months.join(', ')}]
  day: { nth: ${Math.ceil(dateOf(day) / 7)}, weekday: ${weekdayOf(day)} }
  roll: following
  selection: { daysBefore: 10, of: rolled }
notice: { afterSelection: 9 }`;
}

/** Its open review waits for votes. */
export const leadersIndex = (today: Day): RulebookFamily =>
  loadRulebookText(`
extends: us-500
id: demo-leaders
name: Demo Leaders 40 Index
description: The 40 largest of the invented companies, weighted by free-float cap with a cap of 6%, and of 25% for a sector.
currency: EUR
variants: [NTR, PR, GTR]
${openOn(today, 3)}
selection:
  screens:
    - { type: country, in: [developed] }
    - { type: market-cap, min: 2000000000 }
    - { type: adv, window: { months: 3 }, min: 20000000, minCurrent: 15000000 }
  rank: { by: free-float-cap }
  pick: { count: 40, buffer: { always: 36, keepUpTo: 42 } }
weighting: { by: free-float-cap, caps: [{ limit: 6% }], floor: 0.5%, limits: [{ type: cap, per: sector, limit: 25% }] }
committee: { discretion: [amend-review, act-on-exits, name-successor, admit-ipo, change-listing] }
intraday: { from: '00:00', to: '23:59', seconds: 5 }
`);

/** Its open review waits for an analyst to assess relevance. */
export const additiveIndex = (today: Day): RulebookFamily =>
  loadRulebookText(`
extends: 3d-printing
id: demo-additive
name: Demo Additive Index
description: The 3D Printing rules on another schedule, so that there is a theme review to try.
${openOn(today, 12)}
`);

/** A version for a note's issuer, in dollars and less 5% a year. */
export const decrementIndex = (leaders: RulebookFamily): RulebookFamily =>
  loadRulebookText(
    `
kind: fixed-exposure
id: demo-decrement
name: Demo Leaders 5% Decrement Index
description: The Demo Leaders 40 Index in dollars, less 5% a year.
currency: USD
calendar: XETR
start: { date: ${leaders.rulebook.start.date}, level: 1000 }
decimals: { level: 2 }
underlying: { index: demo-leaders, variant: NTR }
exposure: 100%
fees: { decrement: 5% }
dayCount: calendar/365
`,
    undefined,
    new Map([['demo-leaders', leaders]]),
  );
