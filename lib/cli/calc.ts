import { assumptions, calculate, lastDataDay } from '../engine/calculate';
import type { DayResult } from '../engine/calculator';
import type { Day } from '../engine/day';
import { fixed } from '../engine/decimal';
import { Market } from '../engine/market/market';
import { startingOn } from '../engine/rulebook/family';
import { isBasket } from '../engine/rulebook/kind';
import type { Rulebook } from '../engine/rulebook/schema';
import type { Variant } from '../engine/rulebook/variants';
import { toCsv } from '../files/csv-out';
import { readMarketFolder } from '../files/market-folder';
import { loadRulebook } from '../files/rulebooks/load-rulebook';
import { neededTables } from '../files/rulebooks/needed-tables';
import { shippedVersions } from '../files/shipped-themes';
import { adjustedFindings } from '../quality/record-checks';
import { withThemeScores } from '../themes/scored-rows';
import { inform, print, UsageError, warn } from './options';
import { folderOptions, type FormatFlags } from './reading-flags';

export interface CalcFlags extends FormatFlags {
  data: string;
  variant?: Variant;
  currency?: string;
  start?: Day;
  to?: Day;
  report: 'levels' | 'rebalances';
}

interface Report {
  header: string[];
  rowsOf(result: DayResult): string[][];
}

const WEIGHT_DECIMALS = 8;

function levelsReport(rulebook: Rulebook): Report {
  const hasDivisor = isBasket(rulebook) && rulebook.formula === 'divisor';
  return {
    header: hasDivisor ? ['date', 'level', 'divisor'] : ['date', 'level'],
    rowsOf(result) {
      const divisor =
        hasDivisor && result.kind === 'basket' && result.divisor
          ? [fixed(result.divisor, rulebook.decimals.divisor)]
          : [];
      return [[result.day, fixed(result.level, rulebook.decimals.level), ...divisor]];
    },
  };
}

const rebalancesReport: Report = {
  header: ['selection_day', 'rebalance_day', 'id', 'weight'],
  rowsOf: (result) =>
    (result.kind === 'basket' ? result.selections : []).flatMap(({ plan }) =>
      plan.targets.map(({ id, weight }) => [plan.selectionDay, plan.rebalanceDay, id, fixed(weight, WEIGHT_DECIMALS)]),
    ),
};

function checkUsage(rulebook: Rulebook, { variant, currency, report, to }: CalcFlags): void {
  if (!isBasket(rulebook)) {
    if (variant) throw new UsageError(`${rulebook.id} is an overlay, and has no variants. Leave out --variant.`);
    if (currency && currency !== rulebook.currency)
      throw new UsageError(
        `${rulebook.id} is an overlay, and is in ${rulebook.currency} alone. For ${currency}, build a fixed-exposure index on it.`,
      );
    if (report === 'rebalances')
      throw new UsageError(`${rulebook.id} is an overlay, and selects nothing. Ask its baskets for their rebalances.`);
  }
  if (to && to < rulebook.start.date)
    throw new UsageError(`--to ${to} lies before the start date, ${rulebook.start.date}.`);
}

export async function calc(reference: string, flags: CalcFlags): Promise<void> {
  const family = startingOn(loadRulebook(reference, warn), flags.start);
  const { rulebook } = family;
  checkUsage(rulebook, flags);

  const data = await readMarketFolder(flags.data, folderOptions(flags, neededTables(family)));
  const market = new Market(withThemeScores(data, shippedVersions));
  const lastDay = lastDataDay(family, market);
  const to = flags.to ?? lastDay;
  for (const warning of assumptions(family, market, to)) warn(warning);
  for (const listing of market.listings)
    adjustedFindings(market, listing).forEach(({ subject, message }) => warn(`${subject}: ${message}`));
  if (to > lastDay) warn(`The data ends on ${lastDay}. Later levels carry its last values forward.`);
  if (flags.variant && isBasket(rulebook) && !rulebook.variants.includes(flags.variant)) {
    warn(
      `${rulebook.id} is published as ${rulebook.variants.join(', ')} only. These are its rules as ${flags.variant}.`,
    );
  }

  const currency = flags.currency === rulebook.currency ? undefined : flags.currency;
  if (currency && isBasket(rulebook) && !rulebook.currencies?.includes(currency))
    warn(
      `${rulebook.id} is not published in ${currency}. These are the levels that it would have, with ${currency} among its currencies.`,
    );
  // Nothing is printed until the end, so that a script never takes half a history for a whole one.
  const report = flags.report === 'levels' ? levelsReport(rulebook) : rebalancesReport;
  const rows = [report.header];
  const days = calculate(family, market, {
    variant: flags.variant,
    currency,
    to,
    onWarning: warn,
  });
  let next = days.next();
  for (; !next.done; next = days.next()) for (const row of report.rowsOf(next.value.result)) rows.push(row);
  print(toCsv(rows));

  if (next.value.endedOn)
    inform(
      `${rulebook.id} ended on ${next.value.endedOn}: ${isBasket(rulebook) ? 'too many rebalances in a row had too few names' : 'its level fell to 0'}.`,
    );
  if (rulebook.guideline && process.stderr.isTTY) {
    inform(`These levels are not official. Quorum is not affiliated with ${rulebook.guideline.owner}.`);
  }
}
