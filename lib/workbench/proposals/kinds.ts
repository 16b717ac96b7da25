import { announcementRules } from '../announcements/announcement-rules';
import type { ProposalKind } from '../generated/enums';
import { relevanceRules } from '../relevance/relevance-rules';
import { reviewRules } from '../reviews/review-rules';
import type { ProposalKindRules } from './proposal';

const KINDS: Record<ProposalKind, ProposalKindRules> = {
  review: reviewRules,
  relevance: relevanceRules,
  announcement: announcementRules,
};

export const rulesFor = ({ kind }: { kind: ProposalKind }): ProposalKindRules => KINDS[kind];
