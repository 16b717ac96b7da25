/** One thing that is wrong in a user's file. */
export interface Problem {
  file: string;
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  row?: number;
  /** What a row is called in this kind of file. */
  unit?: 'row' | 'line';
  column?: string;
  /** In a rulebook: such as `weighting.caps[0].limit`. */
  field?: string;
  value?: string;
  message: string;
  /** The file does not say this, so the user has to. */
  asks?: Question;
}

/** How each is answered on the command line. */
const FLAGS = {
  table:
    'Say which with --table, and name any column that is called otherwise with --column, such as --column close=Mid',
  columns: 'Say which column holds each with --column TABLE.NAME=HEADER, such as --column prices.close=Mid',
  security: 'Say which with --security ID, or for the level of an index with --series NAME',
  series:
    'Give its name with --series NAME. For closes, give --security ID, and for an exchange rate --pair EUR/USD. For any other table, give --table',
  pair: 'Say which with --pair, such as --pair EUR',
  holdings: 'Store them as a composition with --index NAME, or as a list with --list NAME',
  date: 'Give it with --date',
  dateOrder: 'Say which with --date-order dmy or --date-order mdy',
  decimalMark: 'Say which with --decimal-mark point or --decimal-mark comma',
  timeZone: 'Say where the market is with --time-zone, such as America/New_York, or UTC for the date as it is written',
  unknown: 'To pass over all that are not on record, add --skip-unknown',
  closes: 'If the closes are as traded after all, import them with --closes traded',
};

export type Question = keyof typeof FLAGS;
export const QUESTIONS = Object.keys(FLAGS) as Question[];

const SHOWN = 20;
const LONGEST_VALUE = 60;

export const withAnswer = (message: string, answer: string): string =>
  `${message}${message.endsWith('?') ? '' : '.'} ${answer}`;

export function describeProblem(
  { file, row, unit = 'row', column, value, asks, ...problem }: Problem,
  answers = FLAGS,
): string {
  const message = asks ? withAnswer(problem.message, answers[asks]) : problem.message;
  const place = [file, row && `${unit} ${row}`, column && `column ${column}`].filter(Boolean).join(', ');
  if (value === undefined) return `${place}: ${message}`;
  const shown = value.length > LONGEST_VALUE ? `${value.slice(0, LONGEST_VALUE)}…` : value;
  return `${place}: ${JSON.stringify(shown)} ${message}`;
}

/** A file cannot be used. Each problem says where it is and what to do. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly problems: readonly Problem[],
    readonly total = problems.length,
  ) {
    super(describeProblems({ problems, total }));
  }
}

/** By name, because a bundler may load a class twice. */
export const isInputError = (error: unknown): error is InputError =>
  error instanceof Error && error.name === 'InputError';

export function describeProblems({ problems, total }: Pick<InputError, 'problems' | 'total'>, answers = FLAGS): string {
  const lines = problems.slice(0, SHOWN).map((problem) => describeProblem(problem, answers));
  return [...lines, ...(total > lines.length ? [`… and ${total - lines.length} more`] : [])].join('\n');
}

const KEPT = 5000;

/** Gathers problems so that a user can mend them in one go, without holding millions of them. */
export class Problems {
  private readonly kept: Problem[] = [];
  private total = 0;

  add(problem: Problem): void {
    if (this.total++ < KEPT) this.kept.push({ ...problem, value: problem.value?.slice(0, 2 * LONGEST_VALUE) });
  }

  throwIfAny(): void {
    if (this.total > 0) throw new InputError(this.kept, this.total);
  }
}

/** The problems of several, as one. */
export function joined(errors: readonly (InputError | undefined)[]): InputError | undefined {
  const all = errors.filter((error) => error !== undefined);
  const total = all.reduce((count, error) => count + error.total, 0);
  return all.length > 1
    ? new InputError(
        all.flatMap(({ problems }) => problems),
        total,
      )
    : all.at(0);
}
