import { amended, closed, early, easter, fridayBefore, nextFreeWeekday, on } from './holiday';

export const newYear = closed("New Year's Day", on(1, 1));
export const epiphany = closed('Epiphany', on(1, 6));
export const maundyThursday = closed('Maundy Thursday', easter(-3));
export const goodFriday = closed('Good Friday', easter(-2));
export const easterMonday = closed('Easter Monday', easter(1));
export const labourDay = closed('Labour Day', on(5, 1));
export const ascension = closed('Ascension Day', easter(39));
export const whitMonday = closed('Whit Monday', easter(50));
export const assumption = closed('Assumption Day', on(8, 15));
export const allSaints = closed("All Saints' Day", on(11, 1));
export const immaculateConception = closed('Immaculate Conception', on(12, 8));
export const christmasEve = closed('Christmas Eve', on(12, 24));
export const christmas = closed('Christmas Day', on(12, 25));
export const boxingDay = closed('Boxing Day', on(12, 26));
export const newYearsEve = closed("New Year's Eve", on(12, 31));

export const earlyChristmasEve = early('Christmas Eve', on(12, 24));
export const earlyNewYearsEve = early("New Year's Eve", on(12, 31));

/** The Commonwealth habit: a holiday on a weekend is made up for. */
export const substitutedYearEnd = [newYear, christmas, boxingDay].map((holiday) =>
  amended(holiday, { observed: nextFreeWeekday }),
);

/** Half days on the last weekday before Christmas and before the new year. */
export const yearEndHalfDays = (from?: number): ReturnType<typeof early>[] =>
  [earlyChristmasEve, earlyNewYearsEve].map((holiday) => amended(holiday, { observed: fridayBefore, from }));
