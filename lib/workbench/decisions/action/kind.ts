import { ACTION_NAMES } from '../../../wording/actions';
import { formatDay } from '../../../wording/format';
import { fromJson } from '../../base/db';
import { ownPage } from '../../deciding/own-page';
import { storeDecision } from '../../deciding/store-decision';
import { DECIDED_ACTIONS } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import { actionKey } from '../../record/market/new-rows';
import type { ProposalKindRules } from '../../record/proposals/proposal';
import { draftActions } from './announce-actions';
import { actionContent, onRecord } from './content';

export const actionRules: ProposalKindRules = {
  decidedBy: 'one-colleague',
  path: ownPage,

  async differences(_proposal, submission) {
    const { put, cancel, onRecord: then } = fromJson(actionContent, submission.content);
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
    const { put, cancel } = fromJson(actionContent, submission.content);
    const rows = [...put, ...cancel.map((action) => ({ ...action, cancelled: true }))];
    await draftActions(proposal.id, rows);
    await storeDecision(
      proposal,
      DECIDED_ACTIONS,
      rows.map((values) => ({ key: actionKey(values), values })),
    );
  },
};
