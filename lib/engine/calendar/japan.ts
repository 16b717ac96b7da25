import { addDays, dayOf, daysBetween, nthWeekday, weekdayOf } from '../day';
import { newYearsEve } from './common';
import { amended, closed, nth, on, oneOff, sundayToMonday, type DateRule, type Holiday } from './holiday';

/** The equinox in Tokyo slips by the tropical year's excess, less the leap days. Good from 1980 to 2099. */
const equinox =
  (month: number, dateIn1980: number) =>
  (year: number): string =>
    dayOf(year, month, Math.floor(dateIn1980 + 0.242194 * (year - 1980)) - Math.floor((year - 1980) / 4));

const autumnalEquinox = equinox(9, 23.2488);

/** A single day between two holidays is a holiday too. */
const silverWeek: DateRule = (year) => {
  const respectForTheAged = nthWeekday(year, 9, 'monday', 3);
  return daysBetween(respectForTheAged, autumnalEquinox(year)) === 2 ? addDays(respectForTheAged, 1) : undefined;
};

const OLYMPIC_YEARS = [2020, 2021];

/** A Sunday's holiday is made up for even when the Monday is a holiday itself. */
const goldenWeekSubstitute: DateRule = (year) =>
  [3, 4].some((date) => weekdayOf(dayOf(year, 5, date)) === 'sunday') ? dayOf(year, 5, 6) : undefined;

const NATIONAL: Holiday[] = [
  closed('Coming of Age Day', nth(2, 'monday', 1)),
  closed('National Foundation Day', on(2, 11)),
  closed("Emperor's Birthday", on(2, 23), { from: 2020 }),
  closed('Vernal Equinox', equinox(3, 20.8431)),
  closed('Showa Day', on(4, 29)),
  closed('Constitution Memorial Day', on(5, 3)),
  closed('Greenery Day', on(5, 4)),
  closed("Children's Day", on(5, 5)),
  closed('Marine Day', on(7, 20), { until: 2002 }),
  closed('Marine Day', nth(3, 'monday', 7), { from: 2003, except: OLYMPIC_YEARS }),
  closed('Mountain Day', on(8, 11), { from: 2016, except: OLYMPIC_YEARS }),
  closed('Respect for the Aged Day', nth(3, 'monday', 9)),
  closed("Citizens' holiday", silverWeek),
  closed('Autumnal Equinox', autumnalEquinox),
  closed('Sports Day', nth(2, 'monday', 10), { except: OLYMPIC_YEARS }),
  closed('Culture Day', on(11, 3)),
  closed('Labour Thanksgiving Day', on(11, 23)),
  closed("Emperor's Birthday", on(12, 23), { until: 2018 }),
];

export const XTKS: Holiday[] = [
  ...[1, 2, 3].map((date) => closed('New Year', on(1, date))),
  newYearsEve,
  ...NATIONAL.map((holiday) => amended(holiday, { observed: sundayToMonday })),
  closed('Golden Week substitute', goldenWeekSubstitute, { from: 2007 }),
  ...oneOff('Imperial succession', ['2019-04-30', '2019-05-01', '2019-05-02', '2019-10-22']),
  ...oneOff('Moved for the Olympic Games', [
    '2020-07-23',
    '2020-07-24',
    '2020-08-10',
    '2021-07-22',
    '2021-07-23',
    '2021-08-09',
  ]),
  ...oneOff('Trading system failure', ['2020-10-01']),
];
