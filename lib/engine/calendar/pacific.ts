import { easterMonday, goodFriday, substitutedYearEnd, yearEndHalfDays } from './common';
import { amended, closed, nextFreeWeekday, nth, on, oneOff, weekendToMonday, type Holiday } from './holiday';

const anzacDay = closed('Anzac Day', on(4, 25));

export const XASX: Holiday[] = [
  ...substitutedYearEnd,
  closed('Australia Day', on(1, 26), { observed: nextFreeWeekday }),
  goodFriday,
  easterMonday,
  anzacDay,
  closed("Sovereign's Birthday", nth(2, 'monday', 6)),
  ...yearEndHalfDays(2010).map((holiday) => amended(holiday, { except: [2022] })),
  ...oneOff('In place of Anzac Day or Easter Monday', ['2010-04-26', '2011-04-26']),
  ...oneOff('National day of mourning', ['2022-09-22']),
];

const waitangiDay = closed('Waitangi Day', on(2, 6));

/** Matariki follows the lunar calendar; the law lists its dates up to 2052. */
const MATARIKI = `
  2022-06-24 2023-07-14 2024-06-28 2025-06-20 2026-07-10 2027-06-25 2028-07-14 2029-07-06 2030-06-21 2031-07-11
  2032-07-02 2033-06-24 2034-07-07 2035-06-29 2036-07-18 2037-07-10 2038-06-25 2039-07-15 2040-07-06 2041-07-19
  2042-07-11 2043-07-03 2044-06-24 2045-07-07 2046-06-29 2047-07-19 2048-07-03 2049-06-25 2050-07-15 2051-06-30
  2052-06-21`;

export const XNZE: Holiday[] = [
  ...substitutedYearEnd,
  closed("Day after New Year's Day", on(1, 2), { observed: nextFreeWeekday }),
  waitangiDay,
  anzacDay,
  ...[waitangiDay, anzacDay].map((holiday) => amended(holiday, { observed: weekendToMonday, from: 2014 })),
  goodFriday,
  easterMonday,
  closed("Sovereign's Birthday", nth(1, 'monday', 6)),
  closed('Labour Day', nth(4, 'monday', 10)),
  ...yearEndHalfDays(2011),
  ...oneOff('Matariki', MATARIKI.trim().split(/\s+/)),
  ...oneOff('National day of mourning', ['2022-09-26']),
];
