import type { Day } from '../../../engine/day';
import type { Texts } from '../../../wording/announcements/facts';
import { LANGUAGES } from '../../../wording/language';
import { authorize, type Person } from '../../base/access';
import { change, db } from '../../base/db';
import { checkUnchanged, type Editing } from '../../base/edits';
import { conflict, invalid } from '../../base/errors';
import { canonical } from '../../base/hash';
import { close } from '../../deciding/close';
import { addressOfDraft, factsOfDraft, storeDraft, type Draft } from '../../deciding/draft-announcement';
import { amendable } from '../../deciding/earlier-proposal';
import { submitProposal } from '../../deciding/submit-proposal';
import {
  announcementFor,
  getAnnouncement,
  isOwed,
  type AnnouncementContent,
  type AnnouncementRef,
  type StoredAnnouncement,
} from '../../record/announcements/stored-announcement';
import { getIndex } from '../../record/indices/stored-index';
import { isBinding, isClosed, isEditable, isOpen, mayFollow, statusesThat } from '../../record/proposals/status';
import { announcementChanges } from './announcement-changes';
import { announcementKind } from './kind';

function checkTexts(texts: Texts): void {
  const missing = LANGUAGES.find((language) => !texts[language].trim());
  if (missing) throw invalid(`Write the ${missing === 'en' ? 'English' : 'German'} text of the announcement.`);
}

/** What an editor's form is stamped with. */
export const editedPartOf = ({ proposal, hash }: StoredAnnouncement): unknown => [proposal.status, hash];

/** Puts the texts, as edited, before a second person. Returns the hash that is voted on. */
export function submitAnnouncement({
  texts,
  seen,
  ...ref
}: AnnouncementRef & Editing & { texts: Texts }): Promise<string> {
  return change(async () => {
    const announcement = await announcementFor(ref, 'propose');
    const { index, proposal, facts } = announcement;
    checkUnchanged(seen, editedPartOf(announcement), 'This announcement');
    checkTexts(texts);
    if (facts.erratumOf && announcementChanges(await getAnnouncement(facts.erratumOf), { facts, texts }).length === 0)
      throw invalid(
        'This says the same as the announcement that it would supersede. Correct something first, or drop this draft.',
      );
    const content: AnnouncementContent = { texts };
    return submitProposal({ kind: announcementKind, actor: ref.actor, index, proposal, content, inputs: facts });
  });
}

interface Notice extends Editing {
  actor: Person;
  indexId?: string;
  effectiveDay: Day;
  subject: Texts;
  texts: Texts;
  /** The address of the draft, or the draft erratum, that is edited. */
  slug?: string;
}

const erratumAddress = (slug: string): string => `${slug.replace(/-erratum(-\d+)?$/, '')}-erratum`;

/** Writes a free-text notice, on one index or on all, and submits it. Returns its address. */
export function writeNotice({
  actor,
  indexId,
  effectiveDay,
  subject,
  texts,
  slug: edited,
  seen,
}: Notice): Promise<string> {
  return change(async () => {
    const index = indexId ? await getIndex(indexId) : undefined;
    authorize(actor, 'propose', index);
    const earlier = edited === undefined ? undefined : await announcementFor({ actor, slug: edited }, 'propose');
    const { erratumOf: original } = earlier?.facts ?? {};
    const draft: Draft = { index, effectiveDay, announced: { kind: 'notice', subject } };
    const facts = { ...(await factsOfDraft(draft)), erratumOf: original };
    let slug = earlier?.slug;
    if (earlier) {
      checkUnchanged(seen, editedPartOf(earlier), 'This notice');
      if (earlier.facts.kind !== 'notice') throw invalid('Only the text of this announcement can be edited.');
      if (!isEditable(earlier.proposal.status) && earlier.proposal.status !== 'submitted')
        throw conflict('This notice can no longer be edited. Load the page again.');
    }
    if (original && index?.private && !(await getAnnouncement(original)).index?.private)
      throw invalid('The public could not read an erratum on a private index. Choose a public one, or all indices.');
    // The facts of an announcement never change, so other facts make another one.
    if (!slug || !earlier || earlier.index?.id !== indexId || canonical(earlier.facts) !== canonical(facts)) {
      if (earlier?.proposal.status === 'submitted') await amendable(actor, earlier.proposal.id);
      if (earlier)
        await close('superseded', actor, earlier.proposal, { reason: 'Its subject, date or index was changed.' });
      const address = original ? erratumAddress(original) : addressOfDraft(draft);
      slug = await storeDraft({ address, indexId, matterId: earlier?.proposal.matterId, facts, texts });
    }
    await submitAnnouncement({ actor, slug, texts });
    return slug;
  });
}

/** The erratum of an announcement, whether or not it is published yet. */
export const erratumOf = async (slug: string): Promise<string | undefined> =>
  (
    await db().announcement.findFirst({
      where: { facts: { path: ['erratumOf'], equals: slug }, proposal: { status: { notIn: statusesThat(isClosed) } } },
      select: { slug: true },
    })
  )?.slug;

/** Drafts what will supersede a published announcement. That of a decision keeps the figures: only a new decision can change those. */
export function draftErratum(ref: AnnouncementRef): Promise<string> {
  return change(async () => {
    const { slug, index, proposal, decision, facts, texts, publishedAt } = await announcementFor(ref, 'propose');
    if (!publishedAt)
      throw conflict('Only a published announcement can have an erratum. Withdraw this one to change it.');
    const isDead = decision && !isOpen(decision.status) && !isBinding(decision.status);
    if (
      isDead ||
      (await db().announcement.count({
        where: {
          facts: { path: ['overtakes'], array_contains: [slug] },
          proposal: { status: { notIn: statusesThat(isClosed) } },
        },
      }))
    )
      throw conflict(
        'A later decision has changed what this says, and an erratum would repeat it. Write a notice instead.',
      );
    return (
      (await erratumOf(slug)) ??
      storeDraft({
        address: erratumAddress(slug),
        indexId: index?.id,
        decision,
        matterId: proposal.matterId,
        facts: { ...facts, dueBy: undefined, erratumOf: slug },
        texts,
      })
    );
  });
}

/** Takes back an approved one so that it can be edited, or drops a draft that is not owed. */
export function withdrawAnnouncement({ reason, ...ref }: AnnouncementRef & { reason: string }): Promise<void> {
  return change(async () => {
    const announcement = await announcementFor(ref, 'propose');
    const { proposal, hash } = announcement;
    if (!isWithdrawable(announcement))
      throw conflict('This cannot be withdrawn here: it is published, under a vote, or the public must be told of it.');
    if (!reason.trim()) throw invalid('Give your reason for withdrawing it.');
    await close('withdrawn', ref.actor, proposal, { reason, hash });
  });
}

export const isWithdrawable = (announcement: StoredAnnouncement): boolean =>
  announcement.proposal.status === 'approved' ||
  (mayFollow(announcement.proposal.status, 'withdrawn') &&
    isEditable(announcement.proposal.status) &&
    !isOwed(announcement));
