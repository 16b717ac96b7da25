import type { Day } from '../day';
import type { Dec } from '../decimal';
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

/** Changes to what the rules would select. The engine applies them; whether they are allowed is for its caller. */
export interface Amendments {
  exclude?: readonly string[];
  include?: readonly string[];
  /** Lifts every lower cap to this, as exact text: the way out where a cap cannot hold. */
  capAtLeast?: string;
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
  threshold?: Dec;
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
  | 'selected';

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
  pickedBy?: 'pool' | 'rank' | 'buffer' | 'committee';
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

export interface Weighting {
  /** Before any cap, with the cap that applies to each name. */
  raw: { id: string; weight: Dec; limit?: Dec }[];
  passes: CappingPass[];
}

/** A selection with its reasons. */
export interface Selection {
  plan: Plan;
  candidates: Candidate[];
  weighting: Weighting;
  tilt?: Tilt;
}
