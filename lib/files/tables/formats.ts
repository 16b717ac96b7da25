import { formatNumber } from '../../wording/format';
import { InputError, type Problem, type Question } from '../input-error';
import { LIMITS } from '../limits';
import { DATE_ORDERS, readDate, type DateOrder } from './dates';
import type { Column } from './definitions';
import { cellOf, type Field, type Layout } from './header';
import type { FormatChoices } from './mapping';
import type { Notes } from './notes';
import {
  DECIMAL_MARKS,
  isMissing,
  outOfRange,
  readNumber,
  type DecimalMark,
  type NumberType,
  type Unit,
} from './numbers';
import { clean } from './sheet-marks';

export interface Format extends FormatChoices {
  dateOrder: DateOrder;
  decimalMark: DecimalMark;
  /** What its header says of the whole column. */
  unit?: Unit;
  /** What a mapping has set, where that can be the cause of a fault. */
  isSet?: FormatChoices;
}

export const PLAIN: Format = { dateOrder: 'dmy', decimalMark: '.' };

const RATIO: NumberType = { kind: 'number', range: 'positive' };
const numberType = (column: Column): NumberType => (column.kind === 'number' ? column : RATIO);

/** What one column's values say about which of two readings is meant. */
class Evidence<Choice extends string> {
  /** Values that have only one reading. */
  private readonly certain: [number, number] = [0, 0];
  /** Values of which only one reading is something that the column can hold. */
  private readonly fitting: [number, number] = [0, 0];
  /** The first value that reads both ways. */
  doubt?: Pick<Problem, 'row' | 'column' | 'value'>;

  constructor(private readonly choices: readonly [Choice, Choice]) {}

  observe(
    read: (choice: Choice) => string | undefined,
    fits: (value: string) => boolean,
    place: Evidence<Choice>['doubt'],
  ): void {
    const [first, second] = this.choices.map(read);
    if (first === second) return;
    if (first === undefined || second === undefined) this.certain[first === undefined ? 1 : 0]++;
    else {
      this.doubt ??= place;
      if (fits(first) !== fits(second)) this.fitting[fits(first) ? 0 : 1]++;
    }
  }

  /** Where values disagree the majority wins, and the others are then reported as errors. */
  get verdict(): Choice | undefined {
    const [a, b] = this.certain[0] + this.certain[1] > 0 ? this.certain : this.fitting;
    return a + b === 0 ? undefined : this.choices[a >= b ? 0 : 1];
  }
}

/** Settles each column: by its own values, then by the other columns, then by what the user said. */
function settle<Choice extends string>(
  evidence: ReadonlyMap<Column, Evidence<Choice>>,
  fallback: Choice | undefined,
  refuse: (doubt: Evidence<Choice>['doubt']) => never,
): Map<Column, Choice | undefined> {
  const verdicts = new Set([...evidence.values()].flatMap(({ verdict }) => verdict ?? []));
  const shared = verdicts.size === 1 ? [...verdicts][0] : fallback;
  return new Map(
    [...evidence].map(([column, { verdict, doubt }]) => [column, verdict ?? shared ?? (doubt && refuse(doubt))]),
  );
}

/** More than the twelve days that could pass for months. */
const MONTHS_TO_TELL = 13;

/** The order in which every one of many dates is the first of a month. */
const monthlyOrder = (seen: ReadonlySet<string> = new Set()): DateOrder | undefined =>
  seen.size >= MONTHS_TO_TELL
    ? DATE_ORDERS.find((order) => [...seen].every((text) => readDate(text, order)?.endsWith('-01')))
    : undefined;

/** A header's unit holds, except that some write fractions under a percent sign: none above 1, or weights that sum to 1. */
function unitOf(
  field: Field,
  { grid, headerRow }: Layout,
  mark: DecimalMark,
  days: number,
  notes: Notes,
): Unit | undefined {
  const { column, unit, title } = field;
  if (unit?.power) notes.add(`The figures under “${title}” are multiplied by ${formatNumber(10 ** unit.power)}.`);
  if (!unit?.percent || column.kind !== 'number' || column.percent) return unit;
  let [largest, total] = [0, 0];
  grid.eachRow((cells, row) => {
    const cell = row > headerRow ? cellOf(field, cells).trim() : '';
    const value = cell.endsWith('%') ? 0 : Number(readNumber(cell, mark, { range: 'any' }) ?? 0);
    [largest, total] = [Math.max(largest, value), total + value];
  });
  const isPercent = largest > 1 || (column.name === 'weight' && total > 2 * Math.max(1, days));
  if (largest > 0)
    notes.add(
      `The figures under “${title}” are read as ${isPercent ? 'percent' : 'fractions, since none is above 1'}.`,
    );
  return isPercent ? unit : undefined;
}

/** Reads the whole file once to decide each column's day order and decimal mark. What is `set` overrules the file. */
export function detectFormats(
  file: string,
  layout: Layout,
  choices: FormatChoices,
  set: FormatChoices,
  notes: Notes,
): (field: Field) => Format {
  const dates = new Map<Column, Evidence<DateOrder>>();
  const numbers = new Map<Column, Evidence<DecimalMark>>();
  for (const { column } of layout.fields) {
    if (column.kind === 'date' && !set.dateOrder) dates.set(column, new Evidence(DATE_ORDERS));
    if ((column.kind === 'number' || column.kind === 'ratio') && !set.decimalMark)
      numbers.set(column, new Evidence(DECIMAL_MARKS));
  }

  const seenDates = new Map([...dates.keys()].map((column) => [column, new Set<string>()]));
  layout.grid.eachRow((cells, row) => {
    if (row <= layout.headerRow || layout.passOver?.(cells) !== undefined) return;
    for (const field of layout.fields) {
      const { column, title } = field;
      const value = cellOf(field, cells).trim();
      if (value.length > LIMITS.cellCharacters || isMissing(value) || seenDates.get(column)?.has(value)) continue;
      const place = { row, column: title, value: clean(value) };
      seenDates.get(column)?.add(value);
      dates.get(column)?.observe(
        (order) => readDate(value, order, 'UTC'),
        () => true,
        place,
      );
      if (!numbers.has(column) || !/[.,]/.test(value)) continue;
      const type = numberType(column);
      const fits = (text: string): boolean => !outOfRange(text, type.range) && !(type.counted && text.includes('.'));
      for (const part of value.split(/[:/]/))
        numbers.get(column)?.observe((mark) => readNumber(part.trim(), mark, type), fits, place);
    }
  });

  const refuse =
    (asks: Question, message: string) =>
    (doubt: Evidence<string>['doubt']): never => {
      throw new InputError([{ file, ...doubt, message, asks }]);
    };
  // Commas between cells leave the point as the decimal mark, unless some number is quoted with a comma in it.
  const pointsOnly =
    layout.grid.separator === ',' && [...numbers.values()].every(({ doubt }) => !doubt?.value?.includes(','));
  const [firstDates] = seenDates.values();
  const orders = settle(
    dates,
    choices.dateOrder ?? monthlyOrder(firstDates),
    refuse('dateOrder', 'could have its day or its month first'),
  );
  const marks = settle(
    numbers,
    choices.decimalMark ?? (pointsOnly ? '.' : undefined),
    refuse('decimalMark', 'could be a decimal or a number with a thousands separator'),
  );
  const formats = new Map(
    layout.fields.map((field): [Field, Format] => {
      const decimalMark = marks.get(field.column) ?? set.decimalMark ?? PLAIN.decimalMark;
      const dateOrder = orders.get(field.column) ?? set.dateOrder ?? PLAIN.dateOrder;
      const unit = unitOf(field, layout, decimalMark, firstDates?.size ?? 1, notes);
      return [field, { dateOrder, decimalMark, timeZone: set.timeZone ?? choices.timeZone, unit, isSet: set }];
    }),
  );
  return (field) => formats.get(field) ?? PLAIN;
}
