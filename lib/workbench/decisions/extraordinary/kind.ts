import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import { proposalPath } from '../../../wording/paths';
import { announcedAsPreviewed, DATED, dayOfProposal } from '../../deciding/dated-kind';
import type { Kind } from '../../deciding/kind';
import { extraordinaryContent } from '../../record/indices/decisions';
import { ownIndexOf } from '../../record/indices/stored-index';
import { loadCalendars } from '../../record/market/load-market';
import { draftNewcomersActions } from '../action/announce-actions';

export const extraordinaryKind: Kind<ExtraordinaryChange> = {
  ...DATED,
  name: 'extraordinary',
  content: extraordinaryContent,
  flags(pending, coming) {
    const { index, stored, day, held } = coming;
    const isGone = (id: string): boolean =>
      !held.has(id) ||
      ('exits' in index.rulebook && index.rulebook.exits === 'remove' && !!stored.market.listing(id).exitBy(day));
    const idle = pending.filter(
      (each) =>
        each.status === 'published' &&
        dayOfProposal(each) === day &&
        each.content?.kind === 'remove' &&
        isGone(each.content.id),
    );
    return [
      ...DATED.flags(pending, coming),
      ...idle.map(({ id, title }) => ({
        key: `idle ${id}`,
        message: `“${title}” can have no effect, because the company has left the index already.`,
        path: proposalPath(id),
      })),
    ];
  },
  async announces(matter) {
    const draft = await announcedAsPreviewed(matter);
    const calendar = (await loadCalendars()).get((await ownIndexOf(matter.proposal)).rulebook.calendar);
    const day = dayOfProposal(matter.proposal);
    const announced = draft.announced.kind === 'extraordinary' ? { ...draft.announced, day } : draft.announced;
    // It is made at a close, and so is effective at the next open.
    return [{ ...draft, announced, effectiveDay: calendar.shift(day, 1) }];
  },
  onPublished: draftNewcomersActions,
};
