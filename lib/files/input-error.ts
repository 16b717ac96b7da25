/** One thing that is wrong in a user's file. */
export interface Problem {
  file: string;
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  row?: number;
  /** What a row is called in this kind of file. */
  unit?: 'row' | 'line';
  column?: string;
  value?: string;
  message: string;
}

const SHOWN = 20;
const LONGEST_VALUE = 60;

export function describeProblem({ file, row, unit = 'row', column, value, message }: Problem): string {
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
    total = problems.length,
  ) {
    const lines = problems.slice(0, SHOWN).map(describeProblem);
    super([...lines, ...(total > lines.length ? [`… and ${total - lines.length} more`] : [])].join('\n'));
  }
}

const KEPT = 1000;

/** Gathers problems so that a user can mend them in one go, without holding millions of them. */
export class Problems {
  private readonly kept: Problem[] = [];
  private total = 0;

  add(problem: Problem): void {
    if (this.total++ < KEPT) this.kept.push(problem);
  }

  throwIfAny(): void {
    if (this.total > 0) throw new InputError(this.kept, this.total);
  }
}
