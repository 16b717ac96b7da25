import { christmas, earlyChristmasEve, goodFriday, newYear, substitutedYearEnd } from './common';
import {
  amended,
  closed,
  early,
  firstFrom,
  nearestWeekday,
  nextFreeWeekday,
  nth,
  on,
  oneOff,
  sundayToMonday,
  type Holiday,
} from './holiday';

export const XNYS: Holiday[] = [
  amended(newYear, { observed: sundayToMonday }),
  closed('Martin Luther King Jr. Day', nth(3, 'monday', 1)),
  closed("Washington's Birthday", nth(3, 'monday', 2)),
  goodFriday,
  closed('Memorial Day', nth(-1, 'monday', 5)),
  closed('Juneteenth', on(6, 19), { observed: nearestWeekday, from: 2022 }),
  closed('Independence Day', on(7, 4), { observed: nearestWeekday }),
  closed('Labor Day', nth(1, 'monday', 9)),
  closed('Thanksgiving', nth(4, 'thursday', 11)),
  amended(christmas, { observed: nearestWeekday }),
  early('Day before Independence Day', on(7, 3), { from: 2003 }),
  early('Day after Thanksgiving', firstFrom('friday', 11, 23)),
  earlyChristmasEve,
  ...oneOff('Day after a holiday', ['2002-07-05', '2003-12-26'], 'early'),
  ...oneOff('National day of mourning', ['2004-06-11', '2007-01-02', '2018-12-05', '2025-01-09']),
  ...oneOff('Hurricane Sandy', ['2012-10-29', '2012-10-30']),
];

export const XTSE: Holiday[] = [
  ...substitutedYearEnd,
  closed('Family Day', nth(3, 'monday', 2), { from: 2008 }),
  goodFriday,
  closed('Victoria Day', firstFrom('monday', 5, 18)),
  closed('Canada Day', on(7, 1), { observed: nextFreeWeekday }),
  closed('Civic Holiday', nth(1, 'monday', 8)),
  closed('Labour Day', nth(1, 'monday', 9)),
  closed('Thanksgiving', nth(2, 'monday', 10)),
  amended(earlyChristmasEve, { from: 2010 }),
];
