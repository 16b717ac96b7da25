import { describe, expect, test } from 'vitest';
import { hasShared, needingShared, sharedRows } from '../../testing/shared';
import { addMonths } from '../day';
import { BUILT_IN_CALENDARS, Calendars } from './calendars';
import { easter } from './holiday';

const builtIn = new Calendars();

// For each calendar: days that are closed, that close early, and that are open although one might think not.
const KNOWN_DAYS = {
  TARGET: ['2024-05-01 2024-04-01 2024-12-26', '', '2024-12-24 2024-12-31'],
  WEEKDAYS: ['2024-06-01', '', '2024-12-25'],
  XAMS: ['2024-03-29', '2024-12-24', '2023-04-27'],
  XASX: ['2025-01-27 2021-12-28', '2023-12-22', '2021-04-26'],
  XBRU: ['2024-05-01', '2024-12-31', '2023-07-21'],
  XCSE: ['2023-05-05 2024-05-10', '', '2024-04-26 2024-05-01'],
  XDUB: ['2018-06-04 2018-03-02', '2018-03-01', '2019-06-03'],
  XETR: ['2017-10-31 2021-05-24', '2022-12-30', '2022-06-06 2022-10-03'],
  XFRA: ['2019-10-03', '2023-12-29', '2013-10-03'],
  XHEL: ['2024-06-21 2024-12-06', '', '2024-11-01'],
  XLIS: ['2002-06-10', '2024-12-24', '2003-06-10'],
  XLON: ['2020-05-08 2022-09-19 2022-12-27', '2022-12-23', '2020-05-04 2022-05-30'],
  XMAD: ['2021-12-24 2004-08-16', '2024-12-24', '2024-08-15'],
  XMIL: ['2024-08-15 2024-12-31', '', '2024-04-25'],
  XNAS: ['2025-01-09', '2024-07-03', '2024-10-14'],
  XNYS: ['2012-10-29 2027-06-18 2027-12-24', '2024-11-29', '2021-12-31 2021-06-18'],
  XNZE: ['2026-07-10 2022-01-04 2021-04-26', '2022-12-30', '2010-04-26'],
  XOSL: ['2024-05-17 2024-03-28', '2024-03-27', '2024-05-10'],
  XPAR: ['2024-12-26', '2024-12-31', '2023-07-14'],
  XSTO: ['2024-06-06 2024-06-21', '2024-11-01 2024-05-08', '2024-05-20'],
  XSTU: ['2019-06-10 2025-12-24', '2024-12-30', '2025-12-30'],
  XSWX: ['2024-01-02 2024-08-01', '', '2024-08-15'],
  XTKS: ['2026-09-22 2026-05-06 2032-09-21 2020-10-01', '', '2021-10-11 2019-12-23'],
  XTSE: ['2024-05-20 2023-07-03', '2024-12-24', '2024-04-01'],
  XWBO: ['2018-11-01 2023-10-26', '2022-12-30', '2019-11-01'],
};

test.each(BUILT_IN_CALENDARS)('%s has its known days', (name) => {
  ['closed', 'early', 'open'].forEach((kind, i) => {
    for (const day of KNOWN_DAYS[name][i].split(' ').filter(Boolean))
      expect(builtIn.get(name).kind(day), day).toBe(kind);
  });
});

test('Easter, with the years that short formulas miss', () => {
  expect([1954, 1981, 2008, 2038, 2049].map(easter(0))).toEqual([
    '1954-04-18',
    '1981-04-19',
    '2008-03-23',
    '2038-04-25',
    '2049-04-18',
  ]);
});

test("months before a day end at the shorter month's last", () => {
  expect([addMonths('2020-05-31', -3), addMonths('2021-01-15', -6)]).toEqual(['2020-02-29', '2020-07-15']);
});

describe('a holidays table', () => {
  const calendars = new Calendars([
    { exchange: 'XNYS', date: '2024-03-05', kind: 'closed' },
    { exchange: 'XKRX', date: '2024-03-01', kind: 'closed' },
  ]);

  test('replaces only the exchange and year that it mentions', () => {
    expect(['2024-03-05', '2024-12-25', '2023-12-25'].map((day) => calendars.get('XNYS').kind(day))).toEqual([
      'closed',
      'open',
      'closed',
    ]);
  });

  test('leaves other exchanges open on weekdays, with a warning that names them', () => {
    expect(calendars.get('XHKG').kind('2024-12-25')).toBe('open');
    expect(calendars.warnings(['XNYS', 'XKRX', 'XHKG'], '2024-01-01', '2025-01-01')[0]).toMatch(
      /for XHKG, XKRX \(2025\), so/,
    );
  });
});

describe.skipIf(!hasShared)(needingShared('recorded closures'), () => {
  test.each(BUILT_IN_CALENDARS.filter((name) => !['TARGET', 'WEEKDAYS', 'XNAS'].includes(name)))('%s', (name) => {
    const [, from, to] = sharedRows('data/calendars/coverage.csv').find(([exchange]) => exchange === name);
    const expected = sharedRows('data/calendars/closures.csv').filter(([exchange]) => exchange === name);
    expect(
      builtIn
        .get(name)
        .closures(from, to)
        .map(({ day, kind }) => [name, day, kind]),
    ).toEqual(expected);
  });
});

describe('single changes', () => {
  const calendars = new Calendars(
    [],
    [
      { exchange: 'XNYS', date: '2026-11-25', kind: 'closed' },
      { exchange: 'XNYS', date: '2026-11-28', kind: 'open' },
      { exchange: 'XNYS', date: '2026-12-25', kind: 'early' },
    ],
  );

  test('leave the rest of the year alone, and can open a Saturday', () => {
    expect(calendars.get('XNYS').openDays('2026-11-24', '2026-11-30')).toEqual([
      '2026-11-24',
      '2026-11-27',
      '2026-11-28',
      '2026-11-30',
    ]);
    expect([
      calendars.get('XNYS').kind('2026-12-25'),
      calendars.warnings(['XNYS'], '2026-01-01', '2026-12-31'),
    ]).toEqual(['early', []]);
  });

  test('are what a warning points to, where one row of holidays wipes a year', () => {
    const wiped = new Calendars([{ exchange: 'XNYS', date: '2026-11-25', kind: 'closed' }]);
    expect(wiped.warnings(['XNYS'], '2026-11-23', '2026-11-30')).toEqual([
      expect.stringMatching(/2026 for XNYS, and so opens 10 of its usual holidays.*2026-11-26.*calendar_changes/),
    ]);
    expect(wiped.warnings(['XNYS'], '2025-01-01', '2025-12-31')).toEqual([]);
  });
});

test.each(['xetr', 'Xetra', 'XNGS', 'Nasdaq', 'MTAA'])(
  '%s has its holidays, which it lacked in the first edition',
  (name) => {
    const open = (edition) => new Calendars([], [], edition).get(name).isOpen('2026-12-25');
    expect([open(2), open(1)]).toEqual([false, true]);
  },
);

test.each([
  ['XTER', 'XETR'],
  ['XETRAA', 'XETR'],
  ['NYS', 'XNYS'],
  ['Frankfurt Stock Exchange', 'XFRA'],
  ['XHKG', undefined],
  ['XSAU', undefined],
])('%s is taken for a slip for %s', (typed, meant) => expect(new Calendars().meantBy(typed)).toBe(meant));
