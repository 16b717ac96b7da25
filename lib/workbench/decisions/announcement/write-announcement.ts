import type { Day } from '../../../engine/day';
import type { Texts } from '../../../wording/announcements/facts';
import { LANGUAGES } from '../../../wording/language';
import { authorize, type Person } from '../../base/access';
import { change, db } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { draftAnnouncement, storeDraft } from '../../deciding/draft-announcement';
import { submitProposal } from '../../deciding/submit-proposal';
import {
  announcementFor,
  isAwaited,
  type AnnouncementContent,
  type AnnouncementRef,
  type StoredAnnouncement,
} from '../../record/announcements/stored-announcement';
import { getIndex } from '../../record/indices/stored-index';
import { moveTo } from '../../record/proposals/proposal';
import { isEditable, mayFollow } from '../../record/proposals/status';
import { announcementKind } from './kind';

function checkTexts(texts: Texts): void {
  const missing = LANGUAGES.find((language) => !texts[language].trim());
  if (missing) throw invalid(`Write the ${missing === 'en' ? 'English' : 'German'} text of the announcement.`);
}

/** Puts the texts, as edited, before a second person. Returns the hash that is voted on. */
export function submitAnnouncement({ texts, ...ref }: AnnouncementRef & { texts: Texts }): Promise<string> {
  return change(async () => {
    const { index, proposal, facts } = await announcementFor(ref, 'propose');
    checkTexts(texts);
    const content: AnnouncementContent = { texts };
    return submitProposal({ kind: announcementKind, actor: ref.actor, index, proposal, content, inputs: facts });
  });
}

/** Writes a free-text notice, on one index or on all, and submits it. Returns its address. */
export function writeNotice(options: {
  actor: Person;
  indexId?: string;
  effectiveDay: Day;
  subject: Texts;
  texts: Texts;
}): Promise<string> {
  const { actor, indexId, effectiveDay, subject, texts } = options;
  return change(async () => {
    const index = indexId ? await getIndex(indexId) : undefined;
    authorize(actor, 'propose', index);
    const slug = await draftAnnouncement({ index, effectiveDay, texts, announced: { kind: 'notice', subject } });
    await submitAnnouncement({ actor, slug, texts });
    return slug;
  });
}

/** The erratum of an announcement, whether or not it is published yet. */
export const erratumOf = async (slug: string): Promise<string | undefined> =>
  (
    await db().announcement.findFirst({
      where: { facts: { path: ['erratumOf'], equals: slug } },
      select: { slug: true },
    })
  )?.slug;

/** Drafts what will supersede a published announcement. It keeps the figures: only a new decision can change those. */
export function draftErratum(ref: AnnouncementRef): Promise<string> {
  return change(async () => {
    const { slug, index, facts, texts, publishedAt } = await announcementFor(ref, 'propose');
    if (!publishedAt)
      throw conflict('Only a published announcement can have an erratum. Withdraw this one to change it.');
    return (
      (await erratumOf(slug)) ??
      storeDraft({
        address: `${slug.replace(/-erratum(-\d+)?$/, '')}-erratum`,
        indexId: index?.id,
        facts: { ...facts, dueBy: undefined, erratumOf: slug },
        texts,
      })
    );
  });
}

/** Takes back an approved one so that it can be edited, or drops a draft that no decision waits for. */
export function withdrawAnnouncement({ reason, ...ref }: AnnouncementRef & { reason: string }): Promise<void> {
  return change(async () => {
    const announcement = await announcementFor(ref, 'propose');
    const { slug, proposal, hash } = announcement;
    if (!isWithdrawable(announcement))
      throw conflict('This cannot be withdrawn here: it is published, under a vote, or a decision waits for it.');
    if (!reason.trim()) throw invalid('Give your reason for withdrawing it.');
    await db().schedule.deleteMany({ where: { slug } });
    await moveTo('withdrawn', ref.actor, proposal, { reason, hash });
  });
}

export const isWithdrawable = (announcement: StoredAnnouncement): boolean =>
  announcement.proposal.status === 'approved' ||
  (mayFollow(announcement.proposal.status, 'withdrawn') &&
    isEditable(announcement.proposal.status) &&
    !isAwaited(announcement));
