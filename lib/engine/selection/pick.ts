import { compare, dec, sum, ZERO, type Dec } from '../decimal';
import type { Listing } from '../market/listing';
import type { PickRule } from '../rulebook/selection-schema';
import { groupOf, measureOf } from './measures';
import type { SelectionDay } from './selection-day';
import type { Candidate } from './types';

type Ground = NonNullable<Candidate['pickedBy']>;

/** Takes companies one by one, and passes over any whose group is full. */
class Picker {
  private readonly taken = new Map<string, number>();

  constructor(
    private readonly on: SelectionDay,
    private readonly maxPer: PickRule['maxPer'],
  ) {}

  /** Says whether it is newly in. */
  take(candidate: Candidate, ground: Ground): boolean {
    if (candidate.stage === 'selected') return false;
    if (this.maxPer) {
      const group = groupOf(this.on, this.maxPer.per, this.on.market.listing(candidate.id));
      const count = this.taken.get(group) ?? 0;
      if (count >= this.maxPer.count) return ((candidate.fullGroup = group), false);
      this.taken.set(group, count + 1);
    }
    Object.assign(candidate, { stage: 'selected', pickedBy: ground });
    return true;
  }
}

function pickByCount(
  picker: Picker,
  ranked: readonly Candidate[],
  { count: given, share, minCount = 0, buffer }: PickRule,
): void {
  const count = share
    ? Math.max(minCount, dec(share).times(ranked.length).ceil().toNumber())
    : (given ?? ranked.length);
  if (share) for (const candidate of ranked) candidate.places = count;
  let left = count;
  const pass = (
    end: number,
    isWanted: (candidate: Candidate) => boolean,
    groundAt: (place: number) => Ground,
  ): void => {
    for (let place = 0; place < Math.min(end, ranked.length) && left > 0; place++)
      if (isWanted(ranked[place]) && picker.take(ranked[place], groundAt(place))) left--;
  };
  const byRank = (): Ground => 'rank';
  if (buffer) {
    pass(buffer.always, () => true, byRank);
    // A component within the top would be in anyway: only one below it owes its place to the buffer.
    pass(
      buffer.keepUpTo,
      ({ current }) => current,
      (place) => (place < count ? 'rank' : 'buffer'),
    );
  }
  pass(ranked.length, () => true, byRank);
}

function pickByCoverage(
  picker: Picker,
  ranked: readonly Candidate[],
  sizes: readonly Dec[],
  { target, always = target, keepUpTo = target }: NonNullable<PickRule['coverage']>,
  minCount = 0,
): void {
  const total = sum(sizes);
  let before = ZERO;
  for (const [i, candidate] of ranked.entries()) {
    candidate.position = total.isZero() ? ZERO : before.div(total);
    before = before.plus(sizes[i]);
  }
  const isBefore = ({ position = ZERO }: Candidate, line: string): boolean => compare(position, dec(line)) < 0;
  let [covered, count] = [ZERO, 0];
  const pass = (isWanted: (candidate: Candidate) => boolean, groundOf: (candidate: Candidate) => Ground): void => {
    for (const [i, candidate] of ranked.entries())
      if (isWanted(candidate) && picker.take(candidate, groundOf(candidate)))
        [covered, count] = [covered.plus(sizes[i]), count + 1];
  };
  const wanted = total.times(target);
  const isShort = (): boolean => compare(covered, wanted) < 0;
  pass(
    (each) => isBefore(each, always),
    () => 'coverage',
  );
  pass(
    (each) => each.current && isBefore(each, keepUpTo),
    (each) => (isBefore(each, target) ? 'coverage' : 'buffer'),
  );
  pass(
    () => isShort() || count < minCount,
    () => (isShort() ? 'coverage' : 'minimum'),
  );
}

/** Marks those who are taken, and on what ground. Each list is one category's companies, best first. */
export function pickFrom(on: SelectionDay, lists: Iterable<readonly Candidate[]>, rule: PickRule | undefined): void {
  const picker = new Picker(on, rule?.maxPer);
  const listingOf = ({ id }: Candidate): Listing => on.market.listing(id);
  for (const ranked of lists) {
    const coverage = rule?.coverage;
    if (!rule) for (const candidate of ranked) picker.take(candidate, 'pool');
    else if (!coverage) pickByCount(picker, ranked, rule);
    else {
      const sizes = ranked
        .map((each) => measureOf(on, coverage.of, listingOf(each)))
        .map((size) => (size?.gt(0) ? size : ZERO));
      pickByCoverage(picker, ranked, sizes, coverage, rule.minCount);
    }
  }
}
