'use server';

import { redirect } from 'next/navigation';
import * as z from 'zod';
import { follows, seen, sourceFileOf, ticked, upload } from '@/app/_lib/fields';
import type { FormResult } from '@/components/ui/form';
import { announcementPath, proposalPath } from '@/lib/wording/paths';
import { cancelSchedule, scheduleAnnouncement } from '@/lib/workbench/decisions/announcement/schedule-announcement';
import {
  draftErratum,
  submitAnnouncement,
  withdrawAnnouncement,
  writeNotice,
} from '@/lib/workbench/decisions/announcement/write-announcement';
import { proposeDocument, proposeTakingDown } from '@/lib/workbench/decisions/document/propose-document';
import { publishAnnouncement } from '@/lib/workbench/kinds/any-kind';
import { act } from '../_lib/action';
import { day, hidden, text } from '../_lib/fields';

const one = z.object({ slug: hidden });
const bothTexts = { en: text('the English text', 20_000), de: text('the German text', 20_000) };

export async function submitAnnouncementAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    one.extend({ ...bothTexts, seen }),
    async ({ en, de, ...input }) => void (await submitAnnouncement({ ...input, texts: { en, de } })),
  );
}

export async function writeNoticeAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    slug: hidden.optional(),
    seen,
    indexId: hidden.optional(),
    effectiveDay: day('the effective date'),
    subjectEn: text('the English subject', 120),
    subjectDe: text('the German subject', 120),
    ...bothTexts,
  });
  return act(data, schema, async ({ en, de, subjectEn, subjectDe, ...input }) =>
    redirect(
      announcementPath(await writeNotice({ ...input, texts: { en, de }, subject: { en: subjectEn, de: subjectDe } })),
    ),
  );
}

export async function publishAction(data: FormData): Promise<FormResult> {
  return act(data, one.extend({ endsEmbargo: ticked }), publishAnnouncement);
}

export async function scheduleAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    one.extend({ local: text('the date and time', 40), zone: text('the time zone', 60), seen }),
    scheduleAnnouncement,
  );
}

export async function cancelScheduleAction(data: FormData): Promise<FormResult> {
  return act(data, one, cancelSchedule);
}

export async function withdrawAnnouncementAction(data: FormData): Promise<FormResult> {
  return act(data, one.extend({ reason: text('the reason') }), withdrawAnnouncement);
}

export async function draftErratumAction(data: FormData): Promise<FormResult> {
  return act(data, one, async (input) => redirect(announcementPath(await draftErratum(input))));
}

export async function proposeDocumentAction(data: FormData): Promise<FormResult> {
  const schema = z.object({
    title: text('the title', 120),
    indexId: hidden.optional(),
    file: upload.optional(),
    note: text('the note').optional(),
    follows,
  });
  return act(data, schema, async ({ file, ...input }) =>
    redirect(proposalPath(await proposeDocument({ ...input, file: file && (await sourceFileOf(file)) }))),
  );
}

export async function takeDownDocumentAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ documentId: hidden, reason: text('the reason') }), async (input) =>
    redirect(proposalPath(await proposeTakingDown(input))),
  );
}
