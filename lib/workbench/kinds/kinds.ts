import { disruptionRules, extraordinaryRules, resumptionRules, terminationRules } from '../deciding/dated-kind';
import { actionRules } from '../decisions/action/kind';
import { announcementRules } from '../decisions/announcement/kind';
import { correctionRules } from '../decisions/correction/kind';
import { listingRules } from '../decisions/listing/propose-listing';
import { priceOverrideRules } from '../decisions/price-override/propose-override';
import { relevanceRules } from '../decisions/relevance/kind';
import { reviewRules } from '../decisions/review/kind';
import { rulebookRules } from '../decisions/rulebook/change-rules';
import type { ProposalKindRules } from '../record/proposals/proposal';

// A function, because the kinds and the mechanism import each other, and so are not all there while modules load.
const kinds = (): Record<string, ProposalKindRules> => ({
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

export const rulesFor = ({ kind }: { kind: string }): ProposalKindRules => kinds()[kind];
