import { InvalidArgumentError } from 'commander';
import { isDay, type Day } from '../engine/day';

/** The command was called wrongly: exit status 2. */
export class UsageError extends Error {}

export function parseDay(text: string): Day {
  if (isDay(text)) return text;
  throw new InvalidArgumentError('Write a date as 2019-12-31.');
}

export const print = (text: string): void => void process.stdout.write(text);

/** Progress and warnings stay out of standard output, which scripts read. */
export const inform = (line: string): void => void process.stderr.write(`${line}\n`);

export const warn = (warning: string): void => inform(`Warning: ${warning}`);

export function parseCurrency(text: string): string {
  if (/^[A-Za-z]{3}$/.test(text)) return text.toUpperCase();
  throw new InvalidArgumentError('Give a currency code such as EUR.');
}

export function parseCount(text: string): number {
  if (/^[1-9]\d{0,6}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 on.');
}
