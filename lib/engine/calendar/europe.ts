import {
  allSaints,
  ascension,
  assumption,
  boxingDay,
  christmas,
  christmasEve,
  earlyChristmasEve,
  earlyNewYearsEve,
  easterMonday,
  epiphany,
  goodFriday,
  immaculateConception,
  labourDay,
  maundyThursday,
  newYear,
  newYearsEve,
  substitutedYearEnd,
  whitMonday,
  yearEndHalfDays,
} from './common';
import {
  amended,
  closed,
  early,
  easter,
  firstFrom,
  fridayBefore,
  nth,
  on,
  oneOff,
  sundayToMonday,
  type Holiday,
} from './holiday';

export const TARGET: Holiday[] = [newYear, goodFriday, easterMonday, labourDay, christmas, boxingDay];

/** The closures that most of the continent's exchanges share. */
const CONTINENT: Holiday[] = [...TARGET, christmasEve, newYearsEve];

const lastTradingDay = early('Last trading day of the year', on(12, 30), { observed: fridayBefore });

const GERMANY: Holiday[] = [
  ...CONTINENT,
  amended(whitMonday, { from: 2007, until: 2007 }),
  amended(whitMonday, { from: 2015, until: 2021 }),
  closed('Day of German Unity', on(10, 3), { from: 2014, until: 2021 }),
  ...oneOff('500 years of the Reformation', ['2017-10-31']),
];

export const XFRA: Holiday[] = [...GERMANY, amended(lastTradingDay, { from: 2010 })];

/** Ruling: before 2025 Stuttgart has the closures of Frankfurt. */
export const XSTU: Holiday[] = [...GERMANY, amended(lastTradingDay, { from: 2010, until: 2024 })];

export const EURONEXT: Holiday[] = [...TARGET, earlyChristmasEve, earlyNewYearsEve];

export const XLIS: Holiday[] = [
  ...EURONEXT,
  ...oneOff('National holiday, before joining the Euronext calendar', [
    '2002-02-12',
    '2002-04-25',
    '2002-05-30',
    '2002-06-10',
    '2002-08-15',
    '2002-11-01',
    '2002-12-24',
  ]),
];

export const XMIL: Holiday[] = [...CONTINENT, assumption];

export const XMAD: Holiday[] = [
  ...TARGET,
  amended(epiphany, { until: 2006 }),
  amended(assumption, { observed: sundayToMonday, until: 2004 }),
  ...[closed('National Day', on(10, 12)), allSaints, closed('Constitution Day', on(12, 6)), immaculateConception].map(
    (holiday) => amended(holiday, { until: 2004 }),
  ),
  ...[christmasEve, newYearsEve].map((holiday) => amended(holiday, { until: 2011 })),
  ...oneOff('Year end', ['2021-12-24', '2021-12-31']),
  earlyChristmasEve,
  earlyNewYearsEve,
];

export const XSWX: Holiday[] = [
  ...CONTINENT,
  closed("Berchtold's Day", on(1, 2)),
  ascension,
  whitMonday,
  closed('Swiss National Day', on(8, 1)),
];

export const XWBO: Holiday[] = [
  ...CONTINENT,
  closed('National Day', on(10, 26)),
  amended(whitMonday, { until: 2022 }),
  ...[epiphany, ascension, closed('Corpus Christi', easter(60)), assumption, allSaints, immaculateConception].map(
    (holiday) => amended(holiday, { until: 2018 }),
  ),
  amended(newYearsEve, { observed: fridayBefore, until: 2015 }),
  amended(lastTradingDay, { from: 2017 }),
];

const midsummerEve = closed('Midsummer Eve', firstFrom('friday', 6, 19));

export const XSTO: Holiday[] = [
  ...CONTINENT,
  epiphany,
  ascension,
  amended(whitMonday, { until: 2004 }),
  closed('National Day', on(6, 6), { from: 2005 }),
  midsummerEve,
  early('Twelfth Night', on(1, 5)),
  early('Maundy Thursday', easter(-3)),
  early('Walpurgis Night', on(4, 30)),
  early('Day before Ascension', easter(38)),
  early("All Saints' Eve", firstFrom('friday', 10, 30)),
];

export const XHEL: Holiday[] = [...CONTINENT, epiphany, ascension, midsummerEve, closed('Independence Day', on(12, 6))];

export const XCSE: Holiday[] = [
  ...CONTINENT.filter((holiday) => holiday !== labourDay),
  maundyThursday,
  closed('Great Prayer Day', easter(26), { until: 2023 }),
  ascension,
  closed('Day after Ascension', easter(40), { from: 2009 }),
  whitMonday,
  closed('Constitution Day', on(6, 5)),
];

export const XOSL: Holiday[] = [
  ...CONTINENT,
  maundyThursday,
  closed('Constitution Day', on(5, 17)),
  ascension,
  whitMonday,
  early('Wednesday before Easter', easter(-4), { from: 2011 }),
];

export const XLON: Holiday[] = [
  ...substitutedYearEnd,
  goodFriday,
  easterMonday,
  closed('Early May bank holiday', nth(1, 'monday', 5), { except: [2020] }),
  closed('Spring bank holiday', nth(-1, 'monday', 5), { except: [2002, 2012, 2022] }),
  closed('Summer bank holiday', nth(-1, 'monday', 8)),
  ...yearEndHalfDays(),
  ...oneOff('Jubilee', ['2002-06-03', '2002-06-04', '2012-06-04', '2012-06-05', '2022-06-02', '2022-06-03']),
  ...oneOff('Royal wedding', ['2011-04-29']),
  ...oneOff('75 years since VE Day', ['2020-05-08']),
  ...oneOff('State funeral', ['2022-09-19']),
  ...oneOff('Coronation', ['2023-05-08']),
];

export const XDUB: Holiday[] = [
  ...substitutedYearEnd,
  goodFriday,
  easterMonday,
  amended(labourDay, { from: 2008, until: 2009 }),
  amended(labourDay, { from: 2019 }),
  closed('May bank holiday', nth(1, 'monday', 5), { except: [2019, 2020] }),
  closed('June bank holiday', nth(1, 'monday', 6), { until: 2018 }),
  amended(christmasEve, { until: 2004 }),
  ...yearEndHalfDays(2010),
  ...oneOff('Storm Emma', ['2018-03-01'], 'early'),
  ...oneOff('Storm Emma', ['2018-03-02']),
];
