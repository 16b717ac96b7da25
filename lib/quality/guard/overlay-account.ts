import type { IndexState } from '../../engine/calculator';
import { daysBetween, type Day } from '../../engine/day';
import type { Market } from '../../engine/market/market';
import { total } from '../../engine/market/returns';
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
  before: VolatilityTargetState | LongShortState;
  after: IndexState;
}

/** For each underlying: the part of the level that one of its points is, the level that it was last read at, and how much of the level is borrowed for it. */
function exposuresOf({ before }: OverlayMove): { perPoint: number; read: number; borrowed: number }[] {
  if (before.kind === 'volatility-target') {
    const [exposure, read] = [before.exposure.toNumber(), before.underlying.toNumber()];
    return [{ perPoint: exposure / read, read, borrowed: exposure }];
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
  const { successor } = rulebook.rate;
  const { series, spread = '0' } =
    successor && before.day > successor.after ? successor : { series: rulebook.rate.series };
  const interest = (levelOn({ series }, before.day) / 100 + Number(spread)) * period;

  const underlyings = underlyingsOf(rulebook);
  const legs = exposuresOf(move).map((exposure, i) => ({
    ...exposure,
    name: 'series' in underlyings[i] ? underlyings[i].series : underlyings[i].index,
    then: levelOn(underlyings[i], before.day),
    now: levelOn(underlyings[i], after.day),
  }));
  const lines: AccountLine[] = [
    ...legs.map(({ name, perPoint, then, now }): AccountLine => ({
      kind: 'underlying',
      name,
      points: from * perPoint * (now - then),
    })),
    { kind: 'revalued', points: from * total(legs.map(({ perPoint, then, read }) => perPoint * (then - read))) },
    { kind: 'financing', points: -from * interest * total(legs.map(({ borrowed }) => borrowed)) },
  ];
  const charged = rulebook.kind === 'long-short' ? from + total(lines.map(({ points }) => points)) : from;
  const fees = -charged * period * total(Object.values(rulebook.fees).map(Number));
  return balanced(from, after.level.toNumber(), [...lines, { kind: 'fees', points: fees }]);
}
