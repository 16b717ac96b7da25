import { InvalidArgumentError, Option, type Command } from 'commander';
import { isDay, type Day } from '../engine/day';
import { DATE_ORDERS } from '../files/tables/dates';
import type { FormatChoices } from '../files/tables/formats';

/** The command was called wrongly: exit status 2. */
export class UsageError extends Error {}

export function parseDay(text: string): Day {
  if (isDay(text)) return text;
  throw new InvalidArgumentError('Write a date as 2019-12-31.');
}

export interface FormatFlags {
  dateOrder?: FormatChoices['dateOrder'];
  decimalMark?: 'point' | 'comma';
}

export const withFormatFlags = (command: Command): Command =>
  command
    .addOption(
      new Option('--date-order <order>', 'for dates such as 01/02/2019 that a file leaves ambiguous').choices(
        DATE_ORDERS,
      ),
    )
    .addOption(
      new Option('--decimal-mark <mark>', 'for numbers such as 1,234 that a file leaves ambiguous').choices([
        'point',
        'comma',
      ]),
    );

export const formatChoices = ({ dateOrder, decimalMark }: FormatFlags): FormatChoices => ({
  dateOrder,
  decimalMark: decimalMark && (decimalMark === 'comma' ? ',' : '.'),
});

export const print = (text: string): void => void process.stdout.write(text);

/** Progress and warnings stay out of standard output, which scripts read. */
export const inform = (line: string): void => void process.stderr.write(`${line}\n`);

export const warn = (warning: string): void => inform(`Warning: ${warning}`);
