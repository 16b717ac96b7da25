import type { Day } from '../../../engine/day';
import { formatDay } from '../../../wording/format';
import { SYSTEM } from '../../base/access';
import { db, toDate } from '../../base/db';
import { invalid } from '../../base/errors';
import { close } from '../../deciding/close';
import { announcedAsPreviewed, DATED, eventForm, preparedInWords, revokedWith } from '../../deciding/dated-kind';
import { differing, type Kind, type Matter } from '../../deciding/kind';
import type { Prepared } from '../../deciding/propose';
import { unpublishedOf } from '../../record/announcements/stored-announcement';
import { decisionsOf, openDisruption, resumptionContent, type ResumptionContent } from '../../record/indices/decisions';
import { ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { moveTo, type Proposal } from '../../record/proposals/proposal';

const unannouncedDisruption = async ({ proposal, content }: Matter<ResumptionContent>): Promise<Proposal | undefined> =>
  (await db().proposal.findFirst({
    where: { indexId: proposal.indexId, kind: 'disruption', status: 'approved', day: toDate(content.from) },
  })) ?? undefined;

export const resumptionKind: Kind<ResumptionContent> = {
  ...DATED,
  name: 'resumption',
  content: resumptionContent,
  // Its index is suspended until it is decided.
  flags: undefined,
  async differences(matter) {
    const index = await ownIndexOf(matter.proposal);
    const isSuspended = openDisruption(await decisionsOf(index))?.from === matter.content.from;
    return isSuspended
      ? DATED.differences(matter)
      : differing(index.rulebook.name, 'Its disruption', 'goes on', 'is over, or revoked');
  },
  async announces(matter) {
    const draft = await announcedAsPreviewed(matter);
    const isUnheard = (await unannouncedDisruption(matter)) !== undefined;
    return [
      isUnheard && draft.announced.kind === 'resumption'
        ? { ...draft, announced: { ...draft.announced, tellsDisruption: true } }
        : draft,
    ];
  },
  /** Its announcement has said both, and that of the disruption must not come after it. */
  async onPublished(matter) {
    const disruption = await unannouncedDisruption(matter);
    if (!disruption) return;
    const reason = 'The announcement of the resumption tells of the disruption too.';
    for (const { proposal } of await unpublishedOf(disruption)) await close('superseded', SYSTEM, proposal, { reason });
    await moveTo('published', SYSTEM, disruption, { reason });
  },
  form: async ({ proposal, content }) => eventForm(proposal, { event: content.lastPrices ? 'last-prices' : 'resume' }),
  revocation: revokedWith(
    (name, day) => `The ${name} is not calculated from ${day}, and stays suspended until further notice.`,
  ),
};

export async function prepareResumption(index: StoredIndex, day: Day, lastPrices: boolean): Promise<Prepared> {
  const { from } = openDisruption(await decisionsOf(index, index.workingDay)) ?? { from: day };
  if (day < from) throw invalid(`The disruption begins on ${formatDay(from)}. Choose that day or a later one.`);
  const gap = day > from ? ` The days since ${formatDay(from)} have no level.` : '';
  return preparedInWords(resumptionKind, index, {
    what: 'resumption',
    day,
    content: { from, resumesOn: day, lastPrices },
    announced: { kind: 'resumption', from, lastPrices },
    summary: `The ${index.rulebook.name} is calculated again from ${formatDay(day)}${lastPrices ? ', on the last prices where there are no new ones' : ''}.${gap}`,
  });
}
