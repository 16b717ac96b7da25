import { conflict } from '../base/errors';
import type { Kind, KindOf } from '../deciding/kind';
import { actionKind } from '../decisions/action/kind';
import { announcementKind } from '../decisions/announcement/kind';
import { backTestKind, correctionKind } from '../decisions/correction/kind';
import { disruptionKind } from '../decisions/disruption/kind';
import { documentKind } from '../decisions/document/kind';
import { extraordinaryKind } from '../decisions/extraordinary/kind';
import { haltKind } from '../decisions/halt/kind';
import { launchKind } from '../decisions/launch/kind';
import { listingKind } from '../decisions/listing/kind';
import { priceOverrideKind } from '../decisions/price-override/kind';
import { relevanceKind } from '../decisions/relevance/kind';
import { resumptionKind } from '../decisions/resumption/kind';
import { reviewKind } from '../decisions/review/kind';
import { revocationKindFor } from '../decisions/revocation/kind';
import { rulebookKind } from '../decisions/rulebook/kind';
import { terminationKind } from '../decisions/termination/kind';
import { themeKind } from '../decisions/theme/kind';
import { themeListKind } from '../decisions/theme-list/kind';

/** Every kind of proposal. Where several hold an index up, the first is the one that it says it waits for. */
export const KINDS: readonly Kind[] = [
  revocationKindFor((proposal) => kindOf(proposal)),
  reviewKind,
  relevanceKind,
  disruptionKind,
  resumptionKind,
  extraordinaryKind,
  haltKind,
  terminationKind,
  rulebookKind,
  correctionKind,
  backTestKind,
  actionKind,
  priceOverrideKind,
  listingKind,
  themeKind,
  themeListKind,
  documentKind,
  launchKind,
  announcementKind,
];

export const kindOf: KindOf = ({ kind }) => {
  const found = KINDS.find(({ name }) => name === kind);
  if (found) return found;
  throw conflict('This proposal was made by a later version of Quorum. Upgrade to open it.');
};
