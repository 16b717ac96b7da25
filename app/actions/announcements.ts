'use server';

import { z } from 'zod';
import type { FormResult } from '@/components/ui/form';
import { publishAnnouncement, submitAnnouncement } from '@/lib/workbench/announcements/announcements';
import { act } from '../_lib/action';
import { hidden, text } from '../_lib/fields';

export async function submitAnnouncementAction(data: FormData): Promise<FormResult> {
  return act(
    data,
    z.object({ slug: hidden, text: text('the text', 20_000) }),
    async (input) => void (await submitAnnouncement(input)),
  );
}

export async function publishAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ slug: hidden }), publishAnnouncement);
}
