import type { Problem, Problems } from '../input-error';
import { isDate } from './dates';
import { cellOf, type Layout } from './header';
import type { Identities } from './identities';
import type { Notes } from './notes';
import { isNumber } from './numbers';
import { clean } from './sheet-marks';

const TOTAL = /^((grand |sub-?|sous-)?totals?|(zwischen|gesamt)?summe|gesamt|somme|sum|average|mittelwert|moyenne)\b/i;
/** More lines than any small print has. */
const LONGEST_FOOTER = 200;

/** Tells the rows that were never meant as data from those that are at fault: totals, repeats of the header, and footers. */
export class StrayRows {
  /** They are a footer only if no data follows. */
  private doubtful: { row: number; label: string; faults: Problem[] }[] = [];
  private hasData = false;

  constructor(
    private readonly layout: Layout,
    private readonly identities: Identities,
    private readonly notes: Notes,
    private readonly problems: Problems,
  ) {}

  /** Its security, or else its first words. */
  labelOf(cells: readonly string[]): string {
    return (
      [...this.cellsOf(cells, 'name'), ...cells].map(clean).find((cell) => /[\p{L}\d]/u.test(cell) && !isDate(cell)) ??
      ''
    );
  }

  isStray(cells: readonly string[]): boolean {
    return this.isTotal(cells) || this.isProse(cells);
  }

  good(): void {
    this.hasData = true;
    if (this.doubtful.length > 0) this.refuseDoubtful();
  }

  faulty(cells: readonly string[], row: number, faults: Problem[]): void {
    const label = clean(cells.find((cell) => cell.trim()) ?? '');
    if (this.isTotal(cells)) return this.notes.countRow('Totals are passed over', row, label);
    if (this.layout.fields.every(({ at, title }) => at < 0 || clean(cells[at] ?? '') === title))
      return this.notes.countRow('Repeats of the header are passed over', row);
    this.doubtful.push({ row, label, faults });
    if (!this.hasData || !this.isProse(cells) || this.doubtful.length > LONGEST_FOOTER) this.refuseDoubtful();
  }

  end(): void {
    for (const { row, label } of this.doubtful)
      this.notes.countRow('Lines beneath the table are passed over', row, label);
  }

  private refuseDoubtful(): void {
    for (const { faults } of this.doubtful) faults.forEach((fault) => this.problems.add(fault));
    this.doubtful = [];
  }

  private cellsOf(cells: readonly string[], ...kinds: string[]): string[] {
    return this.layout.fields
      .filter(({ column, at }) => at >= 0 && kinds.includes(column.kind))
      .map((field) => cellOf(field, cells));
  }

  private isKnown(cells: readonly string[]): boolean {
    return this.cellsOf(cells, 'name').some((cell) => this.identities.knows(clean(cell)));
  }

  /** TotalEnergies has a date and a currency, and a total has neither. */
  private isTotal(cells: readonly string[]): boolean {
    return (
      TOTAL.test(clean(cells.find((cell) => cell.trim()) ?? '')) &&
      !this.cellsOf(cells, 'date').some(isDate) &&
      !this.cellsOf(cells, 'currency', 'exchange').some((cell) => cell.trim()) &&
      !this.isKnown(cells)
    );
  }

  private isProse(cells: readonly string[]): boolean {
    const figures = this.cellsOf(cells, 'date', 'number', 'ratio');
    const filled = cells.filter((cell) => cell.trim());
    if (figures.length === 0) return filled.length === 1 && filled[0].trim().includes(' ');
    return !figures.some((cell) => /^\s*\d/.test(cell) || isNumber(cell) || isDate(cell)) && !this.isKnown(cells);
  }
}
