import type { ActionRow } from '../../../engine/market/rows';
import { ACTION_NAMES, termsIn } from '../../../wording/actions';
import { formatDay } from '../../../wording/format';
import { fromJson } from '../../base/db';
import { ownPage } from '../../deciding/own-page';
import { storeDecision } from '../../deciding/store-decision';
import { DECIDED_ACTIONS } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import type { StoredMarket } from '../../record/market/market-state';
import { actionKey } from '../../record/market/new-rows';
import type { ProposalKindRules } from '../../record/proposals/proposal';
import { draftActions } from './announce-actions';

/** Entering, amending, cancelling and approving imports are all this. */
export interface ActionContent {
  put: ActionRow[];
  cancel: ActionRow[];
  /** It puts other terms in place of those on record. */
  replaces?: boolean;
  /** What was on record for each of them, in words. */
  onRecord: string[];
}

/** An import that nobody has approved yet is the latest word on an action. */
export function onRecord({ market, unapproved }: StoredMarket, actions: readonly ActionRow[]): string[] {
  const known = new Map([...(market.data.actions ?? []), ...unapproved].map((action) => [actionKey(action), action]));
  return actions.map((action) => {
    const found = known.get(actionKey(action));
    return found ? termsIn(market, found) : 'nothing';
  });
}

export const actionRules: ProposalKindRules = {
  decidedBy: 'one-colleague',
  path: ownPage,

  async differences(_proposal, submission) {
    const { put, cancel, onRecord: then } = fromJson<ActionContent>(submission.content);
    const stored = await loadMarket();
    const actions = [...put, ...cancel];
    return onRecord(stored, actions).flatMap((now, i) => {
      const { id, type, ex_date } = actions[i];
      return now === then[i]
        ? []
        : {
            subject: stored.market.listing(id).security.name,
            what: `${ACTION_NAMES[type]} of ${formatDay(ex_date)}, on record`,
            was: then[i],
            now,
          };
    });
  },

  async onApproved(proposal, submission) {
    const { put, cancel } = fromJson<ActionContent>(submission.content);
    const rows = [...put, ...cancel.map((action) => ({ ...action, cancelled: true }))];
    await draftActions(proposal.id, rows);
    await storeDecision(
      proposal,
      DECIDED_ACTIONS,
      rows.map((values) => ({ key: actionKey(values), values })),
    );
  },
};
