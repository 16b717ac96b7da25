import { Command, CommanderError, Option } from 'commander';
import { VARIANTS } from '../engine/rulebook/schema';
import { calc } from './calc';
import { calendar, schedule } from './calendar';
import { inform, parseDay, UsageError, withFormatFlags } from './options';

/** Errors whose message is the whole story. Known by name, so that `calc` never has to load the workbench. */
const EXPECTED = new Set(['CalculationError', 'InputError', 'WorkbenchError', 'SetupError']);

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
      .requiredOption('--data <folder>', 'the market folder')
      .addOption(new Option('--variant <variant>', "default: the rulebook's first").choices(VARIANTS))
      .option('--start <date>', 'move the start date', parseDay)
      .option('--to <date>', 'the last day; default: the last with data', parseDay)
      .addOption(new Option('--report <report>', 'what to print').choices(['levels', 'rebalances']).default('levels')),
  ).action(calc);

  withFormatFlags(
    quorum
      .command('calendar')
      .description('print the weekdays on which a calendar is closed or closes early')
      .argument('<name>', 'an exchange (MIC), WEEKDAYS or TARGET')
      .requiredOption('--from <date>', 'the first day', parseDay)
      .requiredOption('--to <date>', 'the last day', parseDay)
      .option('--data <folder>', 'a market folder whose holidays table applies'),
  ).action(calendar);

  withFormatFlags(
    quorum
      .command('schedule')
      .description("print an index's coming selection and rebalance days")
      .argument('<rulebook>', 'a built-in id, or the path of a YAML file')
      .option('--from <date>', 'default: today', parseDay)
      .option('--to <date>', 'default: a year later', parseDay)
      .option('--start <date>', 'move the start date', parseDay)
      .option('--data <folder>', 'a market folder whose holidays table applies'),
  ).action(schedule);

  //WORKSPACE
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
    if (!(error instanceof UsageError) && !(error instanceof Error && EXPECTED.has(error.name))) throw error;
    inform(error.message);
    return error instanceof UsageError ? 2 : 1;
  }
}
