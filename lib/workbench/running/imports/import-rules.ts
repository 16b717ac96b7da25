import { lastAtMost } from '../../../engine/collections';
import { addDays, dayFromNumber, dayNumber, type Day } from '../../../engine/day';
import type { ActionRow, CurrencyChangeRow, FxRow, SecurityRow } from '../../../engine/market/rows';
import { Problems, type Problem } from '../../../files/input-error';
import { fileAndSheet } from '../../../files/layouts/shape';
import type { FileReading } from '../../../files/read-files';
import { actionsWithoutJump } from '../../../quality/price-checks';
import { formatDay } from '../../../wording/format';
import { latestDay } from '../../base/clock';
import { db } from '../../base/db';
import { containedIn, downloadsOf } from '../../record/market/downloads';
import { withDelta, type StoredMarket } from '../../record/market/market-state';
import { actionKey } from '../../record/market/new-rows';
import { planImport, plannedDelta, type PlannedTable } from './plan-import';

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

/** Adjusted closes and the actions that they contain, whichever of them comes second. */
async function countedTwice(stored: StoredMarket, plans: readonly PlannedTable[]): Promise<Problem[]> {
  const planned = plans.flatMap(({ name, downloads = [] }) => downloads.map((each) => ({ ...each, file: name })));
  const incoming = plans.flatMap(({ table, name, sheet, rows }) =>
    table === 'actions'
      ? rows.map(({ row, values }) => ({ file: fileAndSheet(name, sheet), row, action: values as ActionRow }))
      : [],
  );
  const downloads = [...(await downloadsOf(new Set(incoming.map(({ action }) => action.id)))), ...planned];
  if (downloads.length === 0) return [];

  const { market } = withDelta(stored, stored.version + 1, plannedDelta(plans, stored.version + 1));
  const rows = new Map(incoming.map(({ action, ...place }) => [actionKey(action), place]));
  // Only the close before the ex-date tells whether an action is contained, so only a new one of that day lifts the refusal.
  const isReplaced = ({ id, ex_date }: ActionRow): boolean => {
    const day = market.listing(id).lastCloseDay(addDays(ex_date, -1));
    return !!day && plans.some((plan) => !plan.downloads && plan.prices.get(id)?.days.includes(dayNumber(day)));
  };
  const problems: Problem[] = [];
  for (const id of new Set(downloads.map((each) => each.id))) {
    const listing = market.listing(id);
    const unmoved = actionsWithoutJump(market, listing);
    for (const action of listing.actions.rows) {
      const place = rows.get(actionKey(action)) ?? planned.find((each) => each.id === id);
      const message =
        place && !isReplaced(action) && (await containedIn(market, action, downloads, unmoved.includes(action)));
      if (message)
        problems.push({ file: place.file, row: 'row' in place ? place.row : undefined, message, asks: 'closes' });
    }
  }
  return problems;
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
  for (const problem of await countedTwice(stored, plans)) problems.add(problem);
  problems.throwIfAny();
  return plans;
}
