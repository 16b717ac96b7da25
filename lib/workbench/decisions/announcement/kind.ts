import { announcementPath } from '../../../wording/paths';
import { db } from '../../base/db';
import type { ProposalKindRules } from '../../record/proposals/proposal';

export const announcementRules: ProposalKindRules = {
  decidedBy: 'one-colleague',
  path: async ({ id }) =>
    announcementPath(
      (await db().announcement.findUniqueOrThrow({ where: { proposalId: id }, select: { slug: true } })).slug,
    ),
  // It rests on an approved decision, which cannot change.
  differences: async () => [],
};
