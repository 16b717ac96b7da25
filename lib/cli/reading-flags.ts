import { InvalidArgumentError, Option, type Command } from 'commander';
import type { FolderOptions } from '../files/market-folder';
import { DATE_ORDERS, isTimeZone } from '../files/tables/dates';
import { columnsRead, TABLE_NAMES, type TableName } from '../files/tables/definitions';
import { tableOfFile } from '../files/tables/file-names';
import { CLOSES, PAIR, type FormatChoices, type Mapping } from '../files/tables/mapping';
import { parseDay, warn } from './options';

interface ChosenColumn {
  table?: TableName;
  name: string;
  header: string;
}

/** What every command that reads files can be told about them. */
export interface FormatFlags extends Omit<Mapping, 'columns' | 'decimalMark' | 'origin'> {
  decimalMark?: 'point' | 'comma';
  column?: ChosenColumn[];
}

function parseColumn(text: string, earlier: ChosenColumn[] = []): ChosenColumn[] {
  const [, prefix, name, header] = /^(?:(\w+)\.)?(\w+)=(.*)$/.exec(text) ?? [];
  const table = TABLE_NAMES.find((each) => each === prefix);
  const names = (table ? [table] : TABLE_NAMES).flatMap((each) => columnsRead(each).map((column) => column.name));
  if (!name || (prefix && !table)) throw new InvalidArgumentError('Write it as close=Mid, or as prices.close=Mid.');
  if (!names.includes(name))
    throw new InvalidArgumentError(table ? `Its columns are ${names.join(', ')}.` : `No table has a column ${name}.`);
  return [...earlier, { table, name, header }];
}

const checked =
  (isValid: (text: string) => boolean, advice: string) =>
  (text: string): string => {
    if (isValid(text)) return text;
    throw new InvalidArgumentError(advice);
  };

export const withFormatFlags = (command: Command): Command =>
  command
    .optionsGroup('For what a file does not say:')
    .addOption(new Option('--date-order <order>', 'for dates such as 01/02/2019').choices(DATE_ORDERS))
    .addOption(new Option('--decimal-mark <mark>', 'for numbers such as 1,234').choices(['point', 'comma']))
    .option(
      '--time-zone <zone>',
      'where the market is, for times in UTC',
      checked(isTimeZone, 'Write it as Europe/Berlin.'),
    )
    .option('--column <table.name=header>', 'the header that holds a column; once for each', parseColumn)
    .option('--skip-unknown', 'count and pass over rows of securities that are not on record')
    .option('--security <id>', 'the security that a price history is for')
    .option('--series <name>', "the name to store a series, or an index's history, under")
    .option(
      '--pair <base/quote>',
      'the currencies that a history of rates is for',
      checked((text) => PAIR.test(text), 'Write it as EUR/USD, or EUR for the base alone.'),
    )
    .option('--index <name>', "store a fund's holdings as a composition of this name")
    .option('--list <name>', "store a fund's holdings as a list of this name")
    .option('--date <date>', 'the day that a file without dates is for', parseDay)
    .addOption(new Option('--closes <kind>', "what a price history's closes are").choices(CLOSES));

export const formatChoices = ({ dateOrder, decimalMark, timeZone }: FormatFlags): FormatChoices => ({
  dateOrder,
  decimalMark: decimalMark && (decimalMark === 'comma' ? ',' : '.'),
  timeZone,
});

/** `named` is the table that the file's name tells, in a folder. */
export function mappingOf(flags: FormatFlags, named?: TableName): Mapping {
  const { security, series, pair, index, list, date, closes, skipUnknown, column = [] } = flags;
  const table = named ?? flags.table ?? column.find((each) => each.table)?.table;
  const own = column.filter((each) =>
    each.table ? each.table === table : !table || columnsRead(table).some(({ name }) => name === each.name),
  );
  const columns = own.length > 0 ? Object.fromEntries(own.map(({ name, header }) => [name, header])) : undefined;
  return { table, columns, security, series, pair, index, list, date, closes, skipUnknown };
}

export const folderOptions = (flags: FormatFlags, only?: readonly TableName[]): FolderOptions => ({
  choices: formatChoices(flags),
  only,
  mappingOf: (name) => mappingOf({ ...flags, table: undefined }, tableOfFile(name)),
  onNote: warn,
});
