import type { Day } from '../../engine/day';
import { listed } from '../../wording/format';
import { Problems, type Problem } from '../input-error';
import { LIMITS } from '../limits';
import { BadCell, cellReader, NotPlain, storedCellReader, type CellValue } from './cells';
import { hasTime } from './dates';
import type { TableName } from './definitions';
import { detectFormats, PLAIN, type Format } from './formats';
import { cellOf, type Field, type Layout } from './header';
import type { Identities } from './identities';
import type { FormatChoices, Mapping } from './mapping';
import type { Notes } from './notes';
import { splitNumber } from './numbers';
import { clean, SHEET_NUMBER } from './sheet-marks';
import { StrayRows } from './stray-rows';

export interface ReadOptions {
  /** As a problem names it. */
  file: string;
  identities: Identities;
  mapping: Mapping;
  /** For what the file leaves open, where the mapping overrules it. */
  choices: FormatChoices;
  notes: Notes;
  /** Told how the file was read. */
  onFormats?(formats: FormatChoices): void;
}

/** Takes the values of a good row, in the order of the layout's fields, with the currency that is written beside each. */
export type RowSink = (values: readonly CellValue[], row: number, currencies: readonly (string | undefined)[]) => void;

const TOO_LONG = new BadCell(`is longer than ${LIMITS.cellCharacters} characters. Shorten it`);
/** A day with no value for these is a gap in the data, not a fault in the row. */
const MAY_BE_MISSING = new Set(['close', 'rate', 'value', 'shares']);
export const OTHER_CODES = 'Other tickers and codes are read as the ids that they stand for';
export const UNKNOWN_ROWS = 'Rows of securities that are not on record are passed over';

/** The security that a name means on a day. */
export function identified(name: string, day: Day | undefined, { identities, mapping }: ReadOptions): string | BadCell {
  const ids = mapping.origin ? (identities.security(name) ? [name] : []) : identities.resolve(name, day);
  if (ids.length === 1) return ids[0];
  if (ids.length > 1) return new BadCell(`could be ${listed(ids, 'or')}. Write the id of the one that is meant`);
  const near = identities.nearest(name);
  const advice = near
    ? `Is ${near} meant?`
    : 'Add it there, or correct the id. If a security has a new ticker, enter that change first';
  return new BadCell(`is not in the securities table. ${advice}`, mapping.origin ? undefined : 'unknown');
}

/** Counts a value that is stored otherwise than it is written. Gives the currency that it is written with. */
function noteConversion(
  { column, title }: Field,
  cell: string,
  value: string,
  row: number,
  notes: Notes,
): string | undefined {
  const text = clean(cell);
  const count = (what: string): void => notes.count(`${what} under “${title}”`, row, `${text} as ${value}`, 1);
  if (column.kind === 'number' && column.orText)
    return void (text.endsWith('%') && text !== value && count('Percentages are stored as fractions'));
  if (column.kind === 'number' || column.kind === 'ratio') {
    const unit = /[^\d.,\s+-]/.test(text) ? splitNumber(cell)?.unit : undefined;
    if (unit?.power) count('Abbreviated numbers are multiplied out');
    else if (unit?.percent && cell.startsWith(SHEET_NUMBER)) count('Percentages are read as they are shown');
    else if (unit?.currency) count('Signs of currency are taken off');
    return unit?.currency;
  }
  if (column.kind === 'date' && hasTime(text)) count('Times of day are taken off');
  if (['country', 'currency', 'exchange'].includes(column.kind) && text.toUpperCase() !== value.toUpperCase())
    count('Other spellings are stored as codes');
  return undefined;
}

function eachGoodRow(
  table: TableName,
  layout: Layout,
  options: ReadOptions,
  formatOf: (field: Field) => Format | undefined,
  problems: Problems,
  sink: RowSink,
): void {
  const { file, identities, mapping, notes } = options;
  const { grid, headerRow, width, fields, wide, passOver, otherIds = [] } = layout;
  const readerOf = mapping.origin === 'stored' ? storedCellReader : cellReader;
  const readers = fields.map((field) => readerOf(field.column, formatOf(field)));
  const at = (name: string): number => fields.findIndex(({ column }) => column.name === name);
  const [idAt, otherAt, typeAt] = table === 'securities' ? [-1, -1, -1] : ['id', 'other_id', 'type'].map(at);
  const dayAt = fields.findIndex(({ column }) => column.kind === 'date');
  const strays = new StrayRows(layout, identities, notes, problems);
  const values: CellValue[] = [];
  const stated = fields.some(({ unit }) => unit?.currency) ? fields.map(({ unit }) => unit?.currency) : [];

  /** A file's other codes for the security stand in for a ticker that is unknown, and must not contradict one that is. */
  function idIn(cells: readonly string[], name: string, row: number): string | BadCell {
    if (otherIds.length === 0 && identities.isPlain(name)) return name;
    if (table === 'descriptions' && (mapping.origin || identities.resolve(name).length === 0)) return name;
    // A change of ticker is for whoever has that id, or had that ticker before.
    if (table === 'tickers' && identities.security(name)) return name;
    const id = identified(name, values[dayAt] as Day | undefined, options);
    const others = otherIds.flatMap((position) => identities.resolve(clean(cells[position] ?? '')));
    if (typeof id === 'string' && others.length > 0 && !others.includes(id))
      return new BadCell(`is ${id}, but the row's other code is that of ${others[0]}. Correct one of them`);
    const found = id instanceof BadCell && new Set(others).size === 1 ? others[0] : id;
    if (typeof found === 'string' && found !== name) notes.count(OTHER_CODES, row, `${name} as ${found}`);
    return found;
  }

  function faultAt(i: number, cells: readonly string[], row: number, { message, asks }: BadCell): Problem {
    values[i] = undefined;
    return { file, row, column: fields[i].title, value: clean(cellOf(fields[i], cells)), message, asks };
  }

  const conversions = (cells: readonly string[], row: number): (string | undefined)[] =>
    fields.map((field, i) => {
      const [cell, value] = [cellOf(field, cells), values[i]];
      const isConverted = value !== cell && typeof value === 'string' && i !== idAt;
      return (isConverted ? noteConversion(field, cell, value, row, notes) : undefined) ?? stated[i];
    });

  grid.eachRow((cells, row) => {
    if (row <= headerRow) return;
    const why = passOver?.(cells);
    if (why !== undefined) return void (why && notes.countRow(why, row, strays.labelOf(cells)));

    let faults: Problem[] | undefined;
    let gap: Field | undefined;
    let isAsWritten = true;
    const extra = cells.length > width && grid.separator ? cells.slice(width).find((cell) => cell.trim()) : undefined;
    if (extra !== undefined) {
      const message = 'stands beyond the last column. Put quotes around any value that holds the separator';
      return strays.faulty(cells, row, [{ file, row, value: extra, message }]);
    }
    for (let i = 0; i < fields.length; i++) {
      const field = fields[i];
      const cell = cellOf(field, cells);
      const value = cell.length > LIMITS.cellCharacters ? TOO_LONG : readers[i](cell);
      if (typeof value === 'string' && value !== cell) isAsWritten = false;
      if (value instanceof BadCell) (faults ??= []).push(faultAt(i, cells, row, value));
      else if ((values[i] = value) === undefined && field.column.required && !(wide && i > 0)) {
        if (MAY_BE_MISSING.has(field.column.name) && field.at < cells.length) gap = field;
        else
          (faults ??= []).push({
            file,
            row,
            column: field.title,
            value: clean(cell) || undefined,
            message: `${cell.trim() ? 'is no value' : 'is empty'}. Fill it in, or remove the row`,
          });
      }
    }
    if (typeof values[idAt] === 'string') {
      const id = idIn(cells, values[idAt], row);
      if (!(id instanceof BadCell)) values[idAt] = id;
      else if (id.asks && mapping.skipUnknown && !faults && !strays.isStray(cells))
        return notes.count(UNKNOWN_ROWS, row, values[idAt]);
      else (faults ??= []).push(faultAt(idAt, cells, row, id));
    }
    if (typeof values[otherAt] === 'string') {
      const id = identified(values[otherAt], values[dayAt] as Day | undefined, options);
      // A buyer need not be listed: it matters only if it is a component.
      if (!(id instanceof BadCell)) values[otherAt] = id;
      else if (['spin_off', 'distribution_in_kind'].includes(String(values[typeAt])))
        (faults ??= []).push(faultAt(otherAt, cells, row, new BadCell(id.message)));
    }
    if (faults) return strays.faulty(cells, row, faults);
    strays.good();
    if (gap)
      return notes.count(`Rows with no ${gap.column.name} are passed over`, row, String(values[idAt] ?? gap.title));
    sink(values, row, isAsWritten ? stated : conversions(cells, row));
  });
  strays.end();
}

/**
 * Hands each good row of some layouts to a sink, and throws all the faults together. `attempt` makes the sinks, and may be
 * called twice: a clean file is read in one pass, and any other is looked through first, to decide each column's format.
 */
export function readRows<Result>(
  table: TableName,
  layouts: readonly Layout[],
  options: ReadOptions,
  attempt: (problems: Problems, notes: Notes) => { sinkFor(layout: Layout): RowSink; finish(): Result },
): Result {
  const { file, mapping, choices } = options;
  const pass = (formatsOf: (layout: Layout, notes: Notes) => (field: Field) => Format | undefined): Result => {
    const [problems, notes] = [new Problems(), options.notes.draft()];
    const reader = attempt(problems, notes);
    for (const layout of layouts) {
      const formatOf = formatsOf(layout, notes);
      const [date, number] = [['date'], ['number', 'ratio']].map((kinds) =>
        layout.fields.find(({ column }) => kinds.includes(column.kind)),
      );
      options.onFormats?.({
        dateOrder: date && formatOf(date)?.dateOrder,
        decimalMark: number && (formatOf(number) ?? PLAIN).decimalMark,
      });
      eachGoodRow(table, layout, { ...options, notes }, formatOf, problems, reader.sinkFor(layout));
      // A bad date would be told again for each column.
      if (layouts.length > 1) problems.throwIfAny();
    }
    const result = reader.finish();
    problems.throwIfAny();
    options.notes.adopt(notes);
    return result;
  };

  const mayBePlain = layouts.every(({ grid, fields }) => grid.separator === ',' && !fields.some(({ unit }) => unit));
  try {
    if (mayBePlain && (mapping.decimalMark ?? choices.decimalMark) !== ',') return pass(() => () => undefined);
  } catch (error) {
    if (!(error instanceof NotPlain)) throw error;
  }
  return pass((layout, notes) => detectFormats(file, layout, choices, mapping, notes));
}
