import { Command, CommanderError, Option } from 'commander';
import { VARIANTS } from '../engine/rulebook/variants';
import { TABLE_NAMES } from '../files/tables/definitions';
import { scanAhead } from '../files/tables/scan-prices';
import { databaseFault, isExpected } from '../workbench/base/errors';
import type { CalcFlags } from './calc';
import type { CalendarFlags } from './calendar';
import { inform, parseCount, parseCurrency, parseDay, UsageError } from './options';
import { withFormatFlags, type FormatFlags } from './reading-flags';
import type { ServeFlags } from './serve';
import type { SimilarFlags } from './similar';

/** Each command loads its own code, and only when it is called. */
function program(): Command {
  const quorum = new Command('quorum')
    .description(
      'Calculate, review and publish equity indices. Not affiliated with Solactive AG; levels are not official.',
    )
    .exitOverride()
    .showHelpAfterError('Add --help for usage.');

  withFormatFlags(
    quorum
      .command('calc')
      .description("print an index's levels or rebalances as CSV; needs no database")
      .argument('<rulebook>', 'a built-in id, or the path of a YAML file')
      .requiredOption('--data <folder>', 'the market folder, or one workbook with its tables')
      .addOption(new Option('--variant <variant>', "default: the rulebook's first").choices(VARIANTS))
      .option('--currency <code>', "one of a basket's further currencies", parseCurrency)
      .option('--start <date>', 'move the start date', parseDay)
      .option('--to <date>', 'the last day; default: the last with data', parseDay)
      .addOption(new Option('--report <report>', 'what to print').choices(['levels', 'rebalances']).default('levels')),
  ).action(async (reference: string, flags: CalcFlags) => {
    // The prices are scanned while the engine loads.
    scanAhead(flags.data);
    await (await import('./calc')).calc(reference, flags);
  });

  withFormatFlags(
    quorum
      .command('calendar')
      .description('print the weekdays on which a calendar is closed or closes early')
      .argument('<name>', 'an exchange (MIC), WEEKDAYS or TARGET')
      .requiredOption('--from <date>', 'the first day', parseDay)
      .requiredOption('--to <date>', 'the last day', parseDay)
      .option('--data <folder>', 'a market folder whose holidays and calendar_changes apply'),
  ).action(async (name: string, flags: CalendarFlags) => (await import('./calendar')).calendar(name, flags));

  withFormatFlags(
    quorum
      .command('schedule')
      .description("print an index's coming selection and rebalance days")
      .argument('<rulebook>', 'a built-in id, or the path of a YAML file')
      .option('--from <date>', 'default: today', parseDay)
      .option('--to <date>', 'default: a year later', parseDay)
      .option('--start <date>', 'move the start date', parseDay)
      .option('--data <folder>', 'a market folder whose holidays and calendar_changes apply'),
  ).action(async (reference: string, flags: Partial<CalendarFlags>) =>
    (await import('./calendar')).schedule(reference, flags),
  );

  quorum
    .command('serve')
    .description('run the workbench, with its workspace in QUORUM_HOME or on the server that DATABASE_URL names')
    .option('--demo', 'fill a new workspace with invented data')
    .addOption(new Option('--port <port>', 'the port').env('PORT').default('3000'))
    .addOption(new Option('--host <host>', 'the address to listen on').env('QUORUM_HOST').default('127.0.0.1'))
    .addOption(new Option('--url <url>', 'the address that people use, where that is another').env('QUORUM_URL'))
    .option('--no-worker', 'leave the jobs to "quorum worker"')
    // For `npm run dev`: it needs the sources, which only a checkout has.
    .addOption(new Option('--dev').hideHelp())
    .action(async (flags: ServeFlags) => (await import('./serve')).serve(flags));

  quorum
    .command('worker')
    .description('calculate, import and publish for the workspace that DATABASE_URL names')
    .action(async () => (await import('./worker')).worker());

  withFormatFlags(
    quorum
      .command('import')
      .description("store market folders, or single files such as a vendor's, in the workspace")
      .argument('<paths...>', 'folders or files')
      .addOption(
        new Option('--table <table>', "a file's table, where neither its name nor its header tells").choices(
          TABLE_NAMES,
        ),
      ),
  ).action(async (paths: string[], flags: FormatFlags) => (await import('./import')).importPaths(paths, flags));

  withFormatFlags(
    quorum
      .command('check')
      .description('print what looks wrong in a market folder as CSV; needs no database')
      .requiredOption('--data <folder>', 'the market folder, or one workbook with its tables'),
  ).action(async (flags: FormatFlags & { data: string }) => (await import('./check')).check(flags));

  withFormatFlags(
    quorum
      .command('similar')
      .description('print the companies whose descriptions are most like some examples as CSV; needs no database')
      .requiredOption('--data <folder>', 'the market folder, or one workbook with its tables')
      .requiredOption('--like <ids>', 'the examples, with commas between')
      .option('--count <number>', 'how many to print', parseCount, 50),
  ).action(async (flags: SimilarFlags) => (await import('./similar')).similar(flags));

  quorum
    .command('verify')
    .description('check the audit chain, and calculate every level again from what was known then')
    .option('--head <hash>', 'a head that the chain must have had, such as the one on an announcement')
    .action(async (flags: { head?: string }) => (await import('./evidence')).verify(flags));

  quorum
    .command('replay')
    .description('check an evidence pack, and print its levels or weights as CSV; needs no database')
    .argument('<pack>', 'the zip file')
    .addOption(new Option('--report <report>', 'what to print').choices(['levels', 'rebalances']).default('levels'))
    .action(async (pack: string, flags: { report: 'levels' | 'rebalances' }) =>
      (await import('./evidence')).replay(pack, flags),
    );

  quorum
    .command('backup')
    .description('write the workspace to one file, also while it is served')
    .argument('<file>', 'a new file')
    .action(async (file: string) => (await import('./backup')).backUpTo(file));

  quorum
    .command('restore')
    .description('fill an empty home or database from a backup')
    .argument('<file>', 'the backup')
    .action(async (file: string) => (await import('./backup')).restoreFrom(file));

  quorum
    .command('reset-link')
    .description('print a link with which someone sets a new password')
    .argument('<email>', "the account's address")
    .action(async (email: string) => (await import('./reset-link')).printResetLink(email));

  return quorum;
}

/** Runs the command line, and gives its exit status: 0 done, 1 stopped by the data or the rules, 2 wrong usage. */
export async function main(argv: readonly string[]): Promise<number> {
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
  try {
    await program().parseAsync(argv);
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const fault = !isExpected(error) && databaseFault(error);
    if (fault) {
      inform(fault);
      return 1;
    }
    if (!(error instanceof UsageError) && !isExpected(error)) throw error;
    inform(error.message);
    return error instanceof UsageError ? 2 : 1;
  }
}
