import type { Day } from '../../engine/day';
import { dec, fixed, type Dec } from '../../engine/decimal';
import { isMinorUnit } from '../../engine/market/exchange-rates';
import type { Market } from '../../engine/market/market';
import { kindOfLevels } from '../../engine/rulebook/family';
import { accountFor, describeTyped, farOffIn } from '../../quality/account-for';
import type { TypedPrice } from '../../quality/guard/account';
import { formatChange, formatLevel } from '../../wording/format';
import type { SheetTable } from '../../wording/sheet';
import { isExpected } from '../base/errors';
import { mayHold, projectedTo, type Projected } from '../record/indices/projection';
import { findIndices, type StoredIndex } from '../record/indices/stored-index';
import type { StoredMarket } from '../record/market/market-state';

/** One variant of an index on one day, without a decision and with it. */
export interface LevelEffect {
  index: string;
  day: Day;
  before: string;
  after: string;
  /** The price that the decision states for a security, where that is far from the market's. */
  typed?: TypedPrice;
}

type Trial = Pick<Projected, 'calculator' | 'state'>;

export function levelEffect(without: Trial, withIt: Trial, id: string): LevelEffect {
  const [before, after] = [without, withIt].map(({ calculator, state }) => calculator.step(state));
  const { day } = after.state;
  const { rulebook, basket } = withIt.calculator.on(day);
  const farOff = farOffIn(accountFor(withIt.calculator, withIt.state, after.state), rulebook).find(
    (each) => each.typed.id === id,
  );
  const [was, now] = [before, after].map(({ result }) => fixed(result.level, rulebook.decimals.level));
  return {
    index: `${rulebook.name}, ${basket && kindOfLevels(basket)}`,
    day,
    before: was,
    after: now,
    typed: farOff?.typed,
  };
}

const changeIn = ({ before, after }: LevelEffect): Dec => dec(after).div(before).minus(1);

/** What a sheet says of a decision's effect on levels, and the typed prices that would hold their day. */
export function levelsShown(
  market: Market,
  effects: readonly LevelEffect[],
): { tables: SheetTable[]; warnings: string[]; typed: TypedPrice[] } {
  const table: SheetTable = {
    title: 'Effect on the level',
    hint: 'With all that is approved until then. Beyond the data, on the last prices.',
    columns: [
      { key: 'index', header: 'Index' },
      { key: 'day', header: 'Close of', kind: 'day' },
      { key: 'before', header: 'Without it', kind: 'number', padded: true },
      { key: 'after', header: 'With it', kind: 'number', padded: true },
      { key: 'move', header: 'Change', kind: 'percent', decimals: 2 },
    ],
    rows: effects.map(({ typed: _typed, ...row }) => ({ ...row, move: changeIn(row).toFixed(6) })),
  };
  // To a tenth of a percent, so that an index's first variant speaks for the others.
  const size = (effect: LevelEffect): Dec => changeIn(effect).abs().toDecimalPlaces(3);
  const [worst] = effects.filter(({ typed }) => typed).sort((a, b) => size(b).cmp(size(a)));
  const warning =
    worst?.typed &&
    `${describeTyped(market, worst.typed)} That takes the ${worst.index} from ${formatLevel(worst.before)} to ${formatLevel(worst.after)} (${formatChange(changeIn(worst))}).${isMinorUnit(worst.typed.currency) ? ' It is quoted in hundredths: check pence against pounds.' : ''}`;
  return {
    tables: effects.length > 0 ? [table] : [],
    warnings: warning ? [warning] : [],
    typed: effects.flatMap(({ typed }) => typed ?? []),
  };
}

/** Tries something on each running index that may hold a security. One whose rules stop on the way is named in a warning. */
export async function onEachHolder<T>(
  stored: StoredMarket,
  { id, day }: { id: string; day: Day },
  work: (projected: Projected[], index: StoredIndex) => T[] | Promise<T[]>,
): Promise<{ results: T[]; warnings: string[] }> {
  const [results, warnings]: [T[], string[]] = [[], []];
  for (const index of await findIndices({ run: { status: { not: 'ended' } } })) {
    if (!(await mayHold(index, stored, id, day))) continue;
    const projected = await projectedTo(index, stored, day).catch((error: unknown) => {
      if (!isExpected(error)) throw error;
      warnings.push(
        `Its effect on the ${index.rulebook.name} cannot be shown, because that stops before then: ${error.message}`,
      );
      return [];
    });
    results.push(...(await work(projected, index)));
  }
  return { results, warnings };
}
