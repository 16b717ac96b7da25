import type { Day } from '../../engine/day';
import type { Sheet } from '../../wording/sheet';

export interface Named {
  id: string;
  name: string;
}

/** The figures of an ordinary rebalance's announcement. They come from the decision, and nobody can edit them. */
export interface RebalanceFacts {
  kind: 'rebalance';
  indexName: string;
  /** Where the levels could be taken for another administrator's. */
  disclaimer?: string;
  selectionDay: Day;
  rebalanceDay: Day;
  /** At whose open the change holds. */
  effectiveDay: Day;
  /** Where it is phased in: over how many days. */
  phasedOver?: number;
  additions: Named[];
  deletions: Named[];
  /** Largest first. */
  composition: (Named & { weight: string })[];
}

/** The figures of any other decision's announcement. */
export interface NoticeFacts {
  kind: 'notice';
  disclaimer?: string;
  effectiveDay: Day;
  tables: Sheet['tables'];
}

export type AnnouncementFacts = RebalanceFacts | NoticeFacts;
