import type { ExtraordinaryChange } from '../../../engine/basket/extraordinary';
import type { ExtraordinaryFigures } from '../../../wording/announcements/facts';
import { proposalPath } from '../../../wording/paths';
import { db } from '../../base/db';
import { announcedAsPreviewed, DATED, dayOfProposal, eventForm, revokedWith } from '../../deciding/dated-kind';
import { differing, type Kind } from '../../deciding/kind';
import { laterChangeOn } from '../../deciding/revocable';
import { extraordinaryContent } from '../../record/indices/decisions';
import { ownIndexOf } from '../../record/indices/stored-index';
import { loadCalendars } from '../../record/market/load-market';
import { draftNewcomersActions } from '../action/announce-actions';

const subjectOf = (change: ExtraordinaryChange): string =>
  change.kind === 'remove' ? change.id : change.targets.map(({ id }) => id).join();

export const extraordinaryKind: Kind<ExtraordinaryChange> = {
  ...DATED,
  name: 'extraordinary',
  content: extraordinaryContent,
  async differences(matter) {
    const own = await DATED.differences(matter);
    if (own.length > 0) return own;
    // Its preview stood on all that was approved.
    const { proposal, submission } = matter;
    const revocation = await db().proposal.findFirst({
      where: {
        indexId: proposal.indexId,
        revokesId: { not: null },
        status: 'in_effect',
        day: { lte: proposal.day ?? undefined },
        submissions: { some: { votes: { some: { at: { gt: submission.at } } } } },
      },
    });
    return revocation ? differing('The index', 'Decided since', 'nothing', revocation.title) : [];
  },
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
  isSameMatter: (one, other) => subjectOf(one) === subjectOf(other),
  async form(matter) {
    const { announced } = await announcedAsPreviewed(matter);
    const { event, leaver, newcomer } =
      announced.kind === 'extraordinary' ? announced : ({} as Partial<ExtraordinaryFigures>);
    return eventForm(matter.proposal, {
      event,
      id: (leaver ?? newcomer)?.id,
      price: leaver?.price,
      successor: leaver && newcomer?.id,
    });
  },
  revocation: revokedWith((name, day) => `This change is not made to the ${name} at the close of ${day}.`, {
    obstacle: (matter) => laterChangeOn(matter, dayOfProposal(matter.proposal)),
  }),
};
