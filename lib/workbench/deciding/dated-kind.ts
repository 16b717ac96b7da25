import * as z from 'zod';
import { addDays } from '../../engine/day';
import { formatDay } from '../../wording/format';
import { db, toDay } from '../base/db';
import { storedAnnounced } from '../record/announcements/stored-facts';
import { queueRun } from '../record/indices/runs';
import { ownIndexOf } from '../record/indices/stored-index';
import { loadMarket } from '../record/market/load-market';
import { frozenInputs, type Difference, type ProposalKindRules } from '../record/proposals/proposal';
import { isBinding, statusesThat } from '../record/proposals/status';
import { draftAnnouncement } from './draft-announcement';
import { ownPage } from './own-page';

/** A decision on one index from a coming day on. It is announced, and holds only while its day is still to come. */
export function eventRules(
  options: { decidedBy?: ProposalKindRules['decidedBy']; atTheClose?: boolean } = {},
): ProposalKindRules {
  return {
    decidedBy: options.decidedBy ?? 'committee',
    path: ownPage,

    async differences(proposal, submission) {
      const { workingDay, rulebook, run } = await ownIndexOf(proposal);
      const day = proposal.day ? toDay(proposal.day) : '';
      const changed = (what: string, was: string, now: string): Difference[] => [
        { subject: rulebook.name, what, was, now },
      ];
      if (run.status === 'ended') return changed('Status', 'running', 'ended');
      if (day < workingDay) return changed('Its day', formatDay(day), 'has passed');
      // Two changes that were each worked out without the other could undo or repeat it.
      const { indexId, kind, id } = proposal;
      const rival = await db().proposal.findFirst({
        where: {
          indexId,
          kind,
          id: { not: id },
          submissions: { some: { votes: { some: { at: { gt: submission.at } } } } },
          status: { in: statusesThat(isBinding) },
        },
      });
      return rival ? changed('Decided since', 'nothing', rival.title) : [];
    },

    async onApproved(proposal, submission) {
      const index = await ownIndexOf(proposal);
      const day = proposal.day ? toDay(proposal.day) : index.workingDay;
      const calendar = (await loadMarket()).market.calendars.get(index.rulebook.calendar);
      const { announced } = await frozenInputs(z.object({ announced: storedAnnounced }), submission);
      const effectiveDay = options.atTheClose ? calendar.following(addDays(day, 1)) : day;
      await draftAnnouncement({ index, announced, effectiveDay, decisionId: proposal.id });
      if (proposal.kind === 'disruption') await queueRun(index.id);
    },
  };
}

export const extraordinaryRules = eventRules({ atTheClose: true });
export const disruptionRules = eventRules();
export const resumptionRules = eventRules();
export const terminationRules = eventRules({ decidedBy: 'oversight' });
