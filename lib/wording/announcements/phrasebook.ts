import type { Day } from '../../engine/day';
import type { ActionType } from '../../engine/market/rows';
import type { Treatment } from '../actions';
import type { AnnouncedAction, AnnouncementFacts, AnnouncementKind } from './facts';

/** All that one language adds to an announcement. */
export interface Phrasebook {
  kinds: Record<AnnouncementKind, string>;
  actions: Record<ActionType, string>;
  words: Record<
    | 'all'
    | 'erratum'
    | 'effective'
    | 'allIndices'
    | 'additions'
    | 'deletions'
    | 'composition'
    | 'company'
    | 'ticker'
    | 'targetWeight'
    | 'exDate'
    | 'action'
    | 'terms'
    | 'cancelled'
    | 'weights'
    | 'before'
    | 'after'
    | 'date'
    | 'variant'
    | 'published'
    | 'corrected'
    | 'basisPoints'
    | 'changes'
    | 'field'
    | 'supersedes'
    | 'superseded'
    | 'revoked'
    | 'changed'
    | 'overtakes'
    | 'supersededMark'
    | 'revokedMark'
    | 'changedMark'
    | 'rule'
    | 'demo'
    | 'noRoundedChange',
    string
  >;
  /** The draft of the text that may be edited. It holds no figure. */
  opening(facts: AnnouncementFacts): string;
  /** What was decided, in sentences that cannot be edited. */
  statements(facts: AnnouncementFacts): string[];
  terms(announced: AnnouncedAction): string;
  treatments: Record<Treatment, string>;
  changeOnPricesOf(day: Day): string;
  indicativeAt(day: Day): string;
  disclaimer(guideline: { title: string; owner: string }): string;
  publishedOn(moment: string, zone?: string): string;
  chain(number: number): string;
  page(number: number, of: number): string;
}
