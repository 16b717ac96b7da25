import { actionRules } from '../actions/action-rules';
import { announcementRules } from '../announcements/announcement-rules';
import { correctionRules } from '../corrections/correction-rules';
import { priceOverrideRules } from '../daily/price-override';
import { disruptionRules, extraordinaryRules, resumptionRules, terminationRules } from '../events/event-rules';
import type { ProposalKind } from '../generated/enums';
import { listingRules } from '../indices/listing';
import type { ProposalKindRules } from '../record/proposals/proposal';
import { relevanceRules } from '../relevance/relevance-rules';
import { reviewRules } from '../reviews/review-rules';
import { rulebookRules } from '../rulebooks/change-rules';

// A function, because the kinds and the mechanism import each other, and so are not all there while modules load.
const kinds = (): Record<ProposalKind, ProposalKindRules> => ({
  review: reviewRules,
  relevance: relevanceRules,
  announcement: announcementRules,
  action: actionRules,
  price_override: priceOverrideRules,
  extraordinary: extraordinaryRules,
  correction: correctionRules,
  disruption: disruptionRules,
  resumption: resumptionRules,
  termination: terminationRules,
  listing: listingRules,
  rulebook: rulebookRules,
});

export const rulesFor = ({ kind }: { kind: ProposalKind }): ProposalKindRules => kinds()[kind];
