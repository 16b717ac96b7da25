import { indicativeLevel, nextOpen, type LiveQuotes } from '../../../engine/basket/next-open';
import { Calculator } from '../../../engine/calculator';
import { cached } from '../../../engine/collections';
import { dec, fixed } from '../../../engine/decimal';
import { Market } from '../../../engine/market/market';
import { Timeline } from '../../../engine/market/timeline';
import type { IndexLevels } from '../../../engine/overlay/overlay';
import { underlyingsOf, variantOrFirst, variantsOf } from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { clockAt } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { db, processCache } from '../../base/db';
import { isExpected } from '../../base/errors';
import { decisionsOf, isSuspendedOn } from '../../record/indices/decisions';
import { levelsOf } from '../../record/indices/levels';
import { resume } from '../../record/indices/replay';
import { getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';

export interface Tick {
  /** None outside the hours, before the first quote, and while no level may be given. */
  level?: string;
  /** Since the last close. */
  change?: number;
  at: string;
}

type Hours = NonNullable<Rulebook['intraday']>;

/** Gives the quotes of some securities or series, and every rate. */
type QuoteSource = (ids: string[]) => Promise<LiveQuotes>;

/** Yesterday's quotes say nothing about today's trading. */
async function todaysQuotes({ zone }: Hours, now: Date, ids: string[]): Promise<LiveQuotes> {
  const rows = await db().$queryRaw<{ kind: string; key: string; value: string }[]>`
    SELECT kind, key, value FROM "Quote"
    WHERE (kind = 'rate' OR (kind = 'price' AND key = ANY(${ids}::text[])))
      AND (at AT TIME ZONE ${zone})::date = ${clockAt(now.toISOString(), zone).day}::date`;
  return {
    prices: new Map(rows.filter(({ kind }) => kind === 'price').map(({ key, value }) => [key, value])),
    rates: rows
      .filter(({ kind }) => kind === 'rate')
      .map(({ key, value }) => ({ base: key.slice(0, 3), quote: key.slice(3), rate: value })),
  };
}

/** An overlay is its own daily step, with indicative values in place of its underlyings' closes. */
async function levelOf(
  index: StoredIndex,
  wanted: string | undefined,
  quotesOf: QuoteSource,
): Promise<string | undefined> {
  const { rulebook, workingDay, liveDate, run } = index;
  if (
    run.status === 'ended' ||
    workingDay < liveDate ||
    isSuspendedOn(await decisionsOf(index, workingDay), workingDay)
  )
    return undefined;
  const stored = await loadMarket();
  const { market } = stored;
  const { variants } = await resume(index, stored);
  const { calculator, state } = variants.find(({ variant }) => variant === wanted) ?? variants[0];
  if (!state) return undefined;
  if (calculator.basket && state.kind === 'basket') {
    const open = nextOpen(calculator.basket, state);
    const quotes = await quotesOf(open.holdings.map(({ id }) => id));
    const { level, quoted } = indicativeLevel(calculator.basket, open, quotes);
    return quoted > 0 ? fixed(level, rulebook.decimals.level) : undefined;
  }

  const series = (market.data.series ?? []).filter(({ date }) => date < workingDay);
  const indices = new Map<string, IndexLevels>();
  for (const underlying of underlyingsOf(rulebook)) {
    const other = 'index' in underlying ? await getIndex(underlying.index) : undefined;
    const level =
      'series' in underlying
        ? (await quotesOf([underlying.series])).prices.get(underlying.series)
        : other && (await levelOf(other, underlying.variant, quotesOf));
    if (!level) return undefined;
    if ('series' in underlying) series.push({ date: workingDay, series: underlying.series, value: level });
    else if (other) {
      const closes = (await levelsOf(other, underlying.variant ?? variantsOf(other.rulebook)[0])).filter(
        ({ day }) => day < workingDay,
      );
      const points = [...closes, { day: workingDay, level }].map((point) => ({
        day: point.day,
        level: dec(point.level),
      }));
      indices.set(`${other.id} ${underlying.variant}`, {
        levels: new Timeline(points, ({ day }) => day),
        currency: other.rulebook.currency,
      });
    }
  }
  if (underlyingsOf(rulebook).length === 0) return undefined;
  const fx = [
    ...market.rates.latestRows(state.day),
    ...(await quotesOf([])).rates.map((rate) => ({ ...rate, date: workingDay })),
  ];
  const live = new Calculator(
    rulebook,
    new Market({ series, fx, holidays: market.data.holidays, calendar_changes: market.data.calendar_changes }),
    {
      levelsOf: (id, variant) => indices.get(`${id} ${variant}`) as IndexLevels,
    },
  );
  return fixed(live.step(state).result.level, rulebook.decimals.level);
}

async function tickOf(index: StoredIndex, hours: Hours, variant: string | undefined, now: Date): Promise<Tick> {
  const at = now.toISOString();
  const { time } = clockAt(now.toISOString(), hours.zone);
  if (time < hours.from || time > hours.to) return { at };
  const level = await levelOf(index, variant, (ids) => todaysQuotes(hours, now, ids)).catch((error: unknown) => {
    // What stops the rules is reported by the daily run.
    if (!isExpected(error)) throw error;
    return undefined;
  });
  const kind = variantOrFirst(index.rulebook, variant);
  const [close] = await levelsOf(index, kind, 1);
  return level ? { level, change: Number(level) / Number(close.level) - 1, at } : { at };
}

/** The indicative level of the working day. It is worked out once in each of the rulebook's intervals, however many ask. */
export async function viewTick({
  actor,
  indexId,
  variant,
  now = new Date(),
}: {
  actor: Actor;
  indexId: string;
  variant?: string;
  now?: Date;
}): Promise<Tick> {
  authorize(actor, 'see indices');
  const index = await getIndex(indexId);
  const hours = index.rulebook.intraday;
  if (!hours) return { at: now.toISOString() };
  const interval = Math.floor(now.getTime() / (hours.seconds * 1000));
  const kind = variantsOf(index.rulebook).find((each) => each === variant);
  const latest: { interval?: number; tick?: Promise<Tick> } = cached(
    processCache('ticks', () => new Map<string, object>()),
    `${indexId} ${kind}`,
    () => ({}),
  );
  if (latest.interval !== interval || !latest.tick)
    Object.assign(latest, { interval, tick: tickOf(index, hours, kind, now) });
  return latest.tick as Promise<Tick>;
}
