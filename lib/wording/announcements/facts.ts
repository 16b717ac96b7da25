import type { Day } from '../../engine/day';
import type { ActionRow } from '../../engine/market/rows';
import type { Treatment } from '../actions';
import type { Language } from '../language';

// The figures of an announcement. They come from its decision, and nobody can edit them.

export interface Named {
  id: string;
  name: string;
}

export interface RebalanceFigures {
  kind: 'rebalance';
  scheduledDay: Day;
  selectionDay: Day;
  rebalanceDay: Day;
  /** Where it is phased in: over how many days. */
  phasedOver?: number;
  /** The closes of those steps, where they need not follow each other. */
  steps?: Day[];
  additions: Named[];
  deletions: Named[];
  /** Largest first. */
  composition: (Named & { weight: string })[];
}

export interface AnnouncedAction {
  action: ActionRow;
  name: string;
  /** The quote currency. */
  currency: string;
  other?: { name: string; currency: string };
  cancelled?: boolean;
  treatment?: Treatment;
}

export interface ExtraordinaryFigures {
  kind: 'extraordinary';
  event: 'remove' | 'succeed' | 'relist' | 'admit' | 'recompose';
  /** At whose close. */
  day: Day;
  leaver?: Named & { currency: string; price?: string };
  newcomer?: Named;
  weightsDay: Day;
  weights: (Named & { before?: string; after?: string })[];
}

/** Something that was announced for one close happens at another. */
export interface MoveFigures {
  kind: 'move';
  what: 'rebalance' | 'change' | 'end';
  from: Day;
  to: Day;
  /** The last step of a phased rebalance. */
  until?: Day;
  /** Of a rebalance's review. */
  scheduledDay?: Day;
}

export interface ResumptionFigures {
  kind: 'resumption';
  from: Day;
  lastPrices: boolean;
  /** The disruption itself had not been announced. */
  tellsDisruption?: boolean;
}

/** Something that was announced does not happen. */
export interface RevocationFigures {
  kind: 'revocation';
  of: AnnouncementKind;
  /** What that announcement had stated. */
  stated: Texts;
}

export interface RestatedLevels {
  name: string;
  /** A day can gain a level, or lose it. */
  changes: { variant: string; day: Day; old?: string; new?: string; difference?: string }[];
  /** The last day of the back-test, where that is calculated again. */
  backTestedUntil?: Day;
}

/** One field of a rulebook, as its YAML has it. */
export interface RuleChange {
  field: string;
  was?: string;
  now?: string;
  /** The same in plain words. Announcements of the first releases have none. */
  words?: Record<Language, { rule: string; was?: string; now?: string }>;
}

export type Announced =
  | RebalanceFigures
  | ExtraordinaryFigures
  | { kind: 'action'; actions: AnnouncedAction[] }
  | { kind: 'correction'; restatements: RestatedLevels[] }
  | { kind: 'rulebook'; version: number; rationale: string; changes: RuleChange[] }
  | { kind: 'consultation'; until: Day; rationale: string; changes: RuleChange[] }
  | MoveFigures
  | { kind: 'disruption' }
  | ResumptionFigures
  | RevocationFigures
  | { kind: 'termination'; byRule: boolean }
  | { kind: 'notice'; subject: Record<Language, string> };

export type AnnouncementKind = Announced['kind'];

export const ANNOUNCEMENT_KINDS = [
  'rebalance',
  'action',
  'extraordinary',
  'correction',
  'rulebook',
  'consultation',
  'move',
  'disruption',
  'resumption',
  'termination',
  'revocation',
  'notice',
] as const satisfies AnnouncementKind[];

export type AnnouncementFacts = Announced & {
  /** By id: the tickers on the effective day that are not the id. */
  tickers?: Record<string, string>;
  /** None on a notice for all indices. */
  indexName?: string;
  committee?: string;
  /** Where the levels could be taken for another administrator's. */
  guideline?: { title: string; owner: string };
  effectiveDay: Day;
  /** The last working day on which publishing it gives the notice that the rulebook asks for. */
  dueBy?: Day;
  /** The address of the announcement that this erratum supersedes. */
  erratumOf?: string;
  /** The addresses of the announcements that it revokes, or whose terms or day it changes. */
  overtakes?: string[];
};

export type Texts = Record<Language, string>;

export const losesLevel = ({ restatements }: { restatements: readonly RestatedLevels[] }): boolean =>
  restatements.some(({ changes }) => changes.some((change) => change.new === undefined));

/** The companies that an announcement brings into the index. */
export const newcomersOf = (announced: Announced): Named[] =>
  announced.kind === 'rebalance'
    ? announced.additions
    : announced.kind === 'extraordinary'
      ? announced.weights.filter(({ before }) => !before)
      : [];
