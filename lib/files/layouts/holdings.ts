import { groupBy } from '../../engine/collections';
import { dec, sum } from '../../engine/decimal';
import type { CompositionRow } from '../../engine/market/rows';
import { formatPercent } from '../../wording/format';
import { isDate } from '../tables/dates';
import { columnOf, type Column } from '../tables/definitions';
import { fieldNamed, fixedField, namesOf, otherIdsIn, widthOf, type Field, type Heading } from '../tables/header';
import type { Notes } from '../tables/notes';
import { isNumber } from '../tables/numbers';
import type { NumberedRow } from '../tables/read-table';
import { clean } from '../tables/sheet-marks';
import type { Looking, Shape, TableContent } from './shape';

const [ID, DATE, INDEX, WEIGHT, SHARES] = ['id', 'date', 'index', 'weight', 'shares'].map((name) =>
  columnOf('compositions', name),
);
const WEIGHTS = [
  ...namesOf(WEIGHT),
  ...'weighting weightings portfolioweight ofnetassets offund ofportfolio anteil'.split(' '),
];
const COUNTS = 'shares sharesheld sharesparvalue quantity nominal nominale anzahl stuck quantite'.split(' ');
const KINDS = /^(assetclass|assettype|securitytype|anlageklasse|classedactifs)$/;
const NO_SHARE =
  /cash|money market|future|forward|swap|option|bond|fixed income|^fx$|derivat|geldmarkt|barmittel|anleihe|liquidit|obligation/i;
const AS_OF = /\b(as of|as at|stand|stichtag|per|au|date)\b/i;
const OTHER_DAY = /inception|auflage|création|lancement/i;
const DECIMALS = 10;

/** The day that a row above the header says the holdings are of. */
function dayAbove(headings: readonly Heading[], { grid, row }: Heading): string | undefined {
  return headings
    .filter((each) => each.grid === grid && each.row < row)
    .map(({ titles }) => titles.filter(Boolean).join(' '))
    .filter((line) => AS_OF.test(line) && !OTHER_DAY.test(line))
    .flatMap((line) =>
      [3, 1].map((words) =>
        line
          .split(/[\s:]+/)
          .slice(-words)
          .join(' '),
      ),
    )
    .find(isDate);
}

/** What is left of a fund once its cash is passed over sums to less than 1. */
function scaledToOne(contents: TableContent[], notes: Notes): TableContent[] {
  return contents.map((content) => {
    if (content.table !== 'compositions') return content;
    const days = groupBy(content.rows as NumberedRow<CompositionRow>[], ({ values }) => values.date);
    const rows = [...days.values()].flatMap((own) => {
      const total = sum(own.map(({ values }) => dec(values.weight ?? 0)));
      if (total.eq(1) || total.isZero()) return own;
      notes.add(`The weights that are read sum to ${formatPercent(total, 2)}, and are scaled to 100%.`);
      const scaled = (weight = '0'): string => dec(weight).div(total).toDecimalPlaces(DECIMALS).toFixed();
      return own.map(({ row, values }) => ({ row, values: { ...values, weight: scaled(values.weight) } }));
    });
    return { ...content, rows };
  });
}

function holdingsUnder(heading: Heading, { headings, mapping, given }: Looking): Shape | undefined {
  const { grid, row, parts } = heading;
  const [id, weight, shares] = [
    fieldNamed(heading, ID),
    fieldNamed(heading, WEIGHT, WEIGHTS),
    fieldNamed(heading, { ...SHARES, counted: true } as Column, COUNTS),
  ];
  const isFund = weight ?? (shares && parts.some(({ key }) => /^(marketvalue|marktwert|valeurdemarche)$/.test(key)));
  if (!id || !isFund || fieldNamed(heading, INDEX)) return undefined;

  const table = mapping.list || (given === 'lists' && !mapping.index) ? 'lists' : 'compositions';
  const day = mapping.date ?? dayAbove(headings, heading);
  const dated = fieldNamed(heading, DATE) ?? (day ? fixedField(DATE, day) : undefined);
  const takes: Shape['takes'] = ['index', 'list', 'date'];
  const shape: Shape = { name: "A fund's holdings", table, heading, takes, parts: [] };
  const name = table === 'lists' ? mapping.list : mapping.index;
  if (!name)
    return {
      ...shape,
      question: { asks: 'holdings', message: "has a fund's holdings, and does not say what they are to become" },
    };
  if (!dated) return { ...shape, question: { asks: 'date', message: 'does not say which day it is for' } };

  // A fund's numbers of shares are exact, where its weights are rounded.
  const size = (shares ?? weight) as Field;
  const fields =
    table === 'lists'
      ? [{ ...dated, column: columnOf(table, 'from') }, fixedField(columnOf(table, 'list'), name), id]
      : [dated, fixedField(INDEX, name), id, size === weight ? { ...size, unit: { percent: true } } : size];
  const kindAt = parts.findIndex(({ key }) => KINDS.test(key));
  const otherIds = otherIdsIn(heading, fields);
  const passOver = (cells: readonly string[]): string | undefined => {
    const [ticker, held] = [id, size].map(({ at }) => clean(cells[at] ?? ''));
    if (!isNumber(held)) return undefined;
    if (NO_SHARE.test(cells[kindAt] ?? '')) return 'Holdings that are not shares are passed over';
    if (/^(|-+|n\/a)$/i.test(ticker)) return 'Holdings with no ticker are passed over';
    return /[1-9]/.test(held) ? undefined : 'Holdings of nothing are passed over';
  };
  return {
    ...shape,
    parts: [
      { table, layout: { grid, headerRow: row, width: widthOf(heading), fields, wide: false, otherIds, passOver } },
    ],
    alsoRead: [kindAt],
    finish(contents, notes) {
      if (table === 'lists')
        notes.add('Members that an earlier file gave this list stay in it, until a row gives them a last day.');
      return size === weight ? scaledToOne(contents, notes) : contents;
    },
  };
}

/** Tickers with weights, under any title rows and above any small print. */
export const fundHoldings = (looking: Looking): Shape | undefined =>
  looking.headings.map((heading) => holdingsUnder(heading, looking)).find(Boolean);
