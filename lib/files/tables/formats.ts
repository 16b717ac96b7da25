import { InputError, type Problem, type Question } from '../input-error';
import { LIMITS } from '../limits';
import { DATE_ORDERS, readDate, type DateOrder } from './dates';
import type { Column } from './definitions';
import type { Field, Layout } from './header';
import { DECIMAL_MARKS, isMissing, outOfRange, readNumber, type DecimalMark, type NumberType } from './numbers';

/** The user's answers, for columns that a file leaves ambiguous. */
export interface FormatChoices {
  dateOrder?: DateOrder;
  decimalMark?: DecimalMark;
}

export type Format = Required<FormatChoices>;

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

/** Reads the whole file once to decide each column's day order and decimal mark. What is `set` overrules the file. */
export function detectFormats(
  file: string,
  layout: Layout,
  choices: FormatChoices,
  set: FormatChoices = {},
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
    if (row <= layout.headerRow) return;
    for (const { column, at, title } of layout.fields) {
      const value = cells[at]?.trim() ?? '';
      if (value.length > LIMITS.cellCharacters || isMissing(value) || seenDates.get(column)?.has(value)) continue;
      const place = { row, column: title, value };
      seenDates.get(column)?.add(value);
      dates.get(column)?.observe(
        (order) => readDate(value, order),
        () => true,
        place,
      );
      if (!numbers.has(column) || !/[.,]/.test(value)) continue;
      const type = numberType(column);
      const fits = (text: string): boolean => !outOfRange(text, type.range) && !(type.counted && text.includes('.'));
      for (const part of value.split(':'))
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
  const orders = settle(dates, choices.dateOrder, refuse('dateOrder', 'could have its day or its month first'));
  const marks = settle(
    numbers,
    choices.decimalMark ?? (pointsOnly ? '.' : undefined),
    refuse('decimalMark', 'could be a decimal or a number with a thousands separator'),
  );
  return ({ column }) => ({
    dateOrder: orders.get(column) ?? set.dateOrder ?? PLAIN.dateOrder,
    decimalMark: marks.get(column) ?? set.decimalMark ?? PLAIN.decimalMark,
  });
}
