import type { Day } from '../day';
import type { Dec } from '../decimal';
import type { OtherLimits } from '../rulebook/with-limits';
import type { ReviewDates } from '../schedule';

/** Each factor's best names at a selection, for the next one's tilt. */
export interface FactorLeaders {
  day: Day;
  baskets: Record<string, string[]>;
}

/** All that a selection needs to know of the index so far. */
export interface ReviewContext extends ReviewDates {
  /** Components at the selection day's close. */
  current: string[];
  leaders?: FactorLeaders;
}

/** An entry of `weighting.limits` by its place, or the floor. */
export type LimitRef = number | 'floor';

/** Changes to what the rules would select. The engine applies them; whether they are allowed is for its caller. */
export interface Amendments {
  exclude?: readonly string[];
  include?: readonly string[];
  /** Lifts every lower cap to this, as exact text: the way out where a cap cannot hold. */
  capAtLeast?: string;
  /** The way out where the floor, or an entry of `limits`, cannot hold. */
  limits?: OtherLimits;
}

export interface Target {
  id: string;
  weight: Dec;
  /** Where the rebalance goes by shares: their number at the selection day's close. */
  shares?: Dec;
}

/** What a review decides, and all that the rebalance needs. */
export interface Plan extends ReviewDates {
  targets: Target[];
  /** `relative` shares only fix proportions; `absolute` ones are the index shares. */
  basis: 'weights' | 'relative-shares' | 'absolute-shares';
  leaders?: FactorLeaders;
  /** The best of the ranked who are not selected, where the rules replace a leaver. */
  reserve?: string[];
}

export interface Figures {
  price: Dec;
  priceDay: Day;
  /** From the quote currency to the index's. */
  rate: Dec;
  shares: Dec;
  sharesDay: Day;
  freeFloat: Dec;
  marketCap: Dec;
  freeFloatCap: Dec;
}

/** One screen's verdict on one company. */
export interface Check {
  passed: boolean;
  amount?: Dec;
  /** Its lower bound, and its upper. */
  threshold?: Dec;
  most?: Dec;
  /** What a screen without an amount looked at: a country, a currency, a date. */
  found?: string;
}

export interface VolatilityCheck {
  window: number;
  volatility: number;
  rank: number;
  decile: number;
  passed: boolean;
}

export interface ValueScore {
  periodEnd?: Day;
  /** One for each of the rulebook's ratios; empty where a figure is missing. */
  ratios: { ratio?: Dec; sectorMedian?: Dec; number?: Dec }[];
  score?: Dec;
}

export type PiotroskiTest =
  | 'profitable'
  | 'cash-positive'
  | 'cash-backed'
  | 'return-not-lower'
  | 'leverage-not-higher'
  | 'liquidity-not-lower'
  | 'no-dilution'
  | 'margin-not-lower'
  | 'turnover-not-lower';

export interface PiotroskiScore {
  /** A test whose value or benchmark is missing earns no point. */
  tests: { test: PiotroskiTest; value?: Dec; against?: Dec; passed: boolean }[];
  score: number;
}

export interface MertonScore {
  equityVolatility: number;
  defaultPoint: Dec;
  distance: number;
  place: number;
  of: number;
  score: number;
}

export interface FactorStanding {
  value?: ValueScore;
  piotroski?: PiotroskiScore;
  merton?: MertonScore;
  score?: Dec;
  /** 1 is the best, among `of`. */
  place?: number;
  of?: number;
}

/** How far a company got. */
export type Stage =
  | 'unavailable'
  | 'screened-out'
  | 'second-line'
  | 'too-volatile'
  | 'unranked'
  | 'left-out'
  | 'passed-over'
  | 'unweighted'
  | 'not-reviewed'
  | 'selected';

export const GROUNDS = ['pool', 'rank', 'buffer', 'coverage', 'minimum', 'kept', 'committee'] as const;

export interface Candidate {
  id: string;
  current: boolean;
  stage: Stage;
  unavailable?: 'exited' | 'no-share-count' | 'no-recent-close';
  figures?: Figures;
  /** One for each of the rulebook's screens. */
  checks: Check[];
  /** The id of the line that stands for its company, where that is another. */
  firstLine?: string;
  volatility?: VolatilityCheck[];
  factors?: Record<string, FactorStanding>;
  category?: string;
  /** What it was ranked by, and its place: within its category, where the rulebook has them. */
  score?: Dec;
  rank?: number;
  /** How many are picked, where that is a share of the ranked. */
  places?: number;
  /** The share of the coverage's measure that lies before it. */
  position?: Dec;
  /** Its group, where that was full in its turn. */
  fullGroup?: string;
  /** What it is weighted by, where that is a measure of the rulebook's choice. */
  size?: Dec;
  pickedBy?: (typeof GROUNDS)[number];
}

export interface Tilt {
  /** Each basket's return since the previous selection; none at the first. */
  performance?: Record<string, number>;
  leader?: string;
  weights: Record<string, Dec>;
}

export interface CappingPass {
  capped: string[];
  /** The weight taken from them and handed on. */
  excess: Dec;
}

/** Where weights stand against a limit: those of its group together, or for a cap that of the unit with the least room. */
export interface Usage {
  units: string[];
  weight: Dec;
  limit: Dec;
  /** Above this, the limit acts. */
  trigger: Dec;
}

export interface LimitOutcome {
  /** Not where it has a trigger that was not reached. */
  applied: boolean;
  /** In its turn, and in the end. */
  before: Usage;
  after: Usage;
}

export interface Weighting {
  /** Before any cap, with the plain cap that applies to each name, and any lower ceiling that an entry of `limits` gives it. */
  raw: { id: string; weight: Dec; limit?: Dec; ceiling?: { weight: Dec; entry: number; unit: string } }[];
  passes: CappingPass[];
  /** These two only with a floor or `limits`. */
  floored?: string[];
  limits?: LimitOutcome[];
}

/** A selection with its reasons. */
export interface Selection {
  plan: Plan;
  candidates: Candidate[];
  weighting: Weighting;
  tilt?: Tilt;
}
