import { lastAtMost } from '../../../engine/collections';
import { dayFromNumber, dayNumber, type Day } from '../../../engine/day';
import type { CurrencyChangeRow, FxRow, SecurityRow } from '../../../engine/market/rows';
import { Problems, type Problem } from '../../../files/input-error';
import type { FileReading } from '../../../files/read-files';
import { formatDay } from '../../../wording/format';
import { latestDay } from '../../base/clock';
import { db } from '../../base/db';
import type { StoredMarket } from '../../record/market/market-state';
import { planImport, type PlannedTable } from './plan-import';

/** What a new or changed row is held to, beyond what its file can show. */
interface ImportRules {
  /** No close or exchange rate is dated after it. */
  latest: Day;
  /** Levels rest on the stored closes, so their currency must not change without a date. */
  hasLevels: boolean;
}

/** The rows of a plan that the rules refuse. */
function refusedIn(
  { name: file, table, rows, prices }: PlannedTable,
  stored: StoredMarket,
  redated: ReadonlySet<string>,
  { latest, hasLevels }: ImportRules,
): Problem[] {
  const future = (row: number, value: Day): Problem[] =>
    value > latest
      ? [
          {
            file,
            row,
            column: 'date',
            value,
            message: `lies after today, ${formatDay(latest)}. Correct the date, or send the row once its day has come`,
          },
        ]
      : [];
  if (table === 'prices')
    return [...prices.values()].flatMap(({ days, rows: numbers }) => {
      const first = lastAtMost(days, dayNumber(latest)) + 1;
      return [...days.subarray(first)].flatMap((day, i) => future(numbers[first + i], dayFromNumber(day)));
    });
  if (table === 'fx') return rows.flatMap(({ row, values }) => future(row, (values as FxRow).date));
  if (table !== 'securities' || !hasLevels) return [];
  return rows.flatMap(({ row, values }): Problem[] => {
    const { id, currency } = values as SecurityRow;
    const was = stored.prices.has(id) && !redated.has(id) ? stored.market.find(id)?.security.currency : currency;
    const message = `differs from ${was}, which the stored closes of ${id} are in. A change of currency needs its first day: give it under Quote currency on the security's page, or in the currency_changes table`;
    return was === currency ? [] : [{ file, row, column: 'currency', value: currency, message }];
  });
}

/** Plans an import, and refuses the rows that break the rules. */
export async function checkedPlan(
  stored: StoredMarket,
  readings: readonly FileReading[],
  latest?: Day,
): Promise<PlannedTable[]> {
  const plans = planImport(stored, readings);
  const rules = {
    latest: latest ?? (await latestDay()),
    hasLevels: !!(await db().checkpoint.findFirst({ select: { id: true } })),
  };
  const changes = plans
    .filter(({ table }) => table === 'currency_changes')
    .flatMap(({ rows }) => rows.map(({ values }) => values as CurrencyChangeRow));
  const redated = new Set([...(stored.tables.currency_changes ?? []), ...changes].map(({ id }) => id));
  const problems = new Problems();
  for (const plan of plans) for (const problem of refusedIn(plan, stored, redated, rules)) problems.add(problem);
  problems.throwIfAny();
  return plans;
}
