import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import { announcedAsPreviewed, DATED } from '../../deciding/dated-kind';
import type { Kind } from '../../deciding/kind';
import { extraordinaryContent } from '../../record/indices/decisions';
import { ownIndexOf } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { draftNewcomersActions } from '../action/announce-actions';

export const extraordinaryKind: Kind<ExtraordinaryChange> = {
  ...DATED,
  name: 'extraordinary',
  content: extraordinaryContent,
  async announces(matter) {
    const { calendar } = (await ownIndexOf(matter.proposal)).rulebook;
    const { calendars } = (await loadMarket()).market;
    // It is made at a close, and so is effective at the next open.
    return [
      { ...(await announcedAsPreviewed(matter)), effectiveDay: calendars.get(calendar).shift(matter.content.day, 1) },
    ];
  },
  onPublished: draftNewcomersActions,
};
