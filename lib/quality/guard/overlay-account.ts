import type { IndexState } from '../../engine/calculator';
import { daysBetween, type Day } from '../../engine/day';
import { fractionValue } from '../../engine/decimal';
import type { Market } from '../../engine/market/market';
import { total } from '../../engine/market/returns';
import type { FixedExposureState } from '../../engine/overlay/fixed-exposure';
import type { LongShortState } from '../../engine/overlay/long-short';
import type { LevelSource } from '../../engine/overlay/overlay';
import type { VolatilityTargetState } from '../../engine/overlay/volatility-target';
import { underlyingsOf } from '../../engine/rulebook/family';
import type { OverlayRulebook, Underlying } from '../../engine/rulebook/schema';
import { balanced, type Account, type AccountLine } from './account';

export interface OverlayMove {
  rulebook: OverlayRulebook;
  market: Market;
  levelsOf: LevelSource;
  before: VolatilityTargetState | LongShortState | FixedExposureState;
  after: IndexState;
}

/** For each underlying: the part of the level that one of its points is, the level that it was last read at, and how much of the level is borrowed for it. */
function exposuresOf({ rulebook, before }: OverlayMove): { perPoint: number; read: number; borrowed: number }[] {
  if (before.kind !== 'long-short') {
    const exposure =
      before.kind === 'volatility-target'
        ? before.exposure.toNumber()
        : 'exposure' in rulebook
          ? Number(rulebook.exposure)
          : 0;
    const read = before.underlying?.toNumber();
    return read === undefined ? [] : [{ perPoint: exposure / read, read, borrowed: exposure }];
  }
  const { reset, recent, cash } = before;
  const { gross, legs } = recent[recent.length - 1];
  return reset.quantities.map((quantity, i) => {
    const perPoint = quantity.toNumber() / gross.toNumber();
    return {
      perPoint,
      read: legs[i].toNumber(),
      borrowed: (perPoint * reset.legs[i].toNumber() * cash.toNumber()) / reset.cash.toNumber(),
    };
  });
}

/** Accounts for an overlay's move from one close to the next. */
export function overlayAccount(move: OverlayMove): Account {
  const { rulebook, market, levelsOf, before, after } = move;
  const from = before.level.toNumber();
  const levelOn = (underlying: Underlying, day: Day): number =>
    'series' in underlying
      ? Number(market.seriesRow(underlying.series, day)?.value)
      : (levelsOf(underlying.index, underlying.variant).levels.at(day)?.level.toNumber() ?? NaN);

  const [counted, year] = rulebook.dayCount.split('/');
  const period = (counted === 'business' ? 1 : daysBetween(before.day, after.day)) / Number(year);
  const { rate } = rulebook;
  const { series, spread = '0' } =
    rate?.successor && before.day > rate.successor.after ? rate.successor : { series: rate?.series };
  const interest = series
    ? (levelOn({ series }, before.day) / 100 + Number(spread) + Number(rate?.spread ?? 0)) * period
    : 0;
  // In these two the level itself earns the rate, and only what is held beyond it costs.
  const earning =
    rulebook.kind === 'fixed-exposure' || (rulebook.kind === 'volatility-target' && rulebook.return) ? 1 : 0;
  const converted = rulebook.kind === 'fixed-exposure' ? rulebook.underlying : undefined;
  const own = converted && ('index' in converted ? levelsOf(converted.index, converted.variant) : converted).currency;
  const rateOn = (day: Day): number =>
    own ? fractionValue(market.rates.factor(own, rulebook.currency, day)).toNumber() : 1;
  const underlyings = underlyingsOf(rulebook);
  const legs = exposuresOf(move).map((exposure, i) => ({
    ...exposure,
    name: 'series' in underlyings[i] ? underlyings[i].series : underlyings[i].index,
    then: levelOn(underlyings[i], before.day) * rateOn(before.day),
    now: levelOn(underlyings[i], after.day) * rateOn(after.day),
  }));
  const lines: AccountLine[] = [
    ...legs.map(({ name, perPoint, then, now }): AccountLine => ({
      kind: 'underlying',
      name,
      points: from * perPoint * (now - then),
    })),
    { kind: 'revalued', points: from * total(legs.map(({ perPoint, then, read }) => perPoint * (then - read))) },
    { kind: 'financing', points: from * interest * (earning - total(legs.map(({ borrowed }) => borrowed))) },
  ];
  const charged = rulebook.kind === 'long-short' ? from + total(lines.map(({ points }) => points)) : from;
  const fees = -charged * period * total(Object.values(rulebook.fees).map(Number));
  lines.push({ kind: 'fees', points: fees });
  if (rulebook.kind === 'fixed-exposure') {
    lines.push({ kind: 'decrement', points: -Number(rulebook.points ?? 0) * period });
    lines.push({ kind: 'wipeout', points: Math.max(0, -from - total(lines.map(({ points }) => points))) });
  }
  return balanced(
    from,
    after.level.toNumber(),
    lines,
    'carry' in rulebook.decimals && rulebook.decimals.carry ? 10 ** -rulebook.decimals.level : 0,
  );
}
