import type { AnnouncementFacts } from '../../wording/announcements/facts';
import { layOut } from '../../wording/announcements/layout';
import { inEach } from '../../wording/language';
import { SYSTEM, type Actor } from '../base/access';
import { db } from '../base/db';
import { standingPublicationsOf, unpublishedOf } from '../record/announcements/stored-announcement';
import { indexOf } from '../record/indices/stored-index';
import { moveTo, type Proposal, type StepRecord } from '../record/proposals/proposal';
import { isEditable, isUnsettled, statusesThat } from '../record/proposals/status';
import { draftAnnouncement, type Draft } from './draft-announcement';

/** The statuses in which a proposal has come to nothing. */
type Ending = 'lapsed' | 'superseded' | 'withdrawn' | 'rejected' | 'revoked';

/** Inside a change: closes the announcements of a decision that are not out yet, with their schedules. */
export async function closeAnnouncementsOf(
  decision: Proposal,
  reason: string,
  isMeant: (facts: AnnouncementFacts) => boolean = () => true,
): Promise<void> {
  for (const { proposal, facts } of await unpublishedOf(decision))
    if (isMeant(facts)) await close('lapsed', SYSTEM, proposal, { reason });
}

/** What the public is told where it has heard of something that will not happen. */
export async function retractionOf(decision: Proposal): Promise<Draft[]> {
  const published = await standingPublicationsOf(decision);
  const first = published.find(({ facts }) => facts.kind !== 'consultation') ?? published.at(0);
  if (!first) return [];
  const { facts } = published.findLast((each) => each.facts.kind === 'move') ?? first;
  return [
    {
      index: await indexOf(decision),
      effectiveDay: facts.effectiveDay,
      matterId: decision.matterId,
      overtakes: published.map(({ slug }) => slug),
      announced: {
        kind: 'revocation',
        of: first.facts.kind,
        stated: inEach((language) => layOut(first.facts, language).statement),
      },
    },
  ];
}

/** Inside a change: ends a proposal, and all that hangs on it follows: its schedule, announcements and revocation. */
export async function close(status: Ending, actor: Actor, proposal: Proposal, record: StepRecord): Promise<void> {
  const { id, matterId, title } = proposal;
  const reason = `“${title}” ${status === 'lapsed' ? 'has' : 'was'} ${status}.`;
  await moveTo(status, actor, proposal, record);
  await db().schedule.deleteMany({ where: { announcement: { proposalId: id } } });
  await closeAnnouncementsOf(proposal, reason);
  // A revocation tells the public itself.
  if (status === 'revoked') return;
  const revocations = { matterId, revokesId: id, status: { in: statusesThat(isUnsettled) } };
  for (const each of await db().proposal.findMany({ where: revocations }))
    await close('lapsed', SYSTEM, each, { reason });
  if (!isEditable(proposal.status)) for (const draft of await retractionOf(proposal)) await draftAnnouncement(draft);
}
