'use server';

import * as z from 'zod';
import { act } from '@/app/_lib/action';
import { day } from '@/app/_lib/fields';
import type { FormResult } from '@/components/ui/form';
import { playNextDay } from '@/lib/demo/play-day';

export async function playDayAction(data: FormData): Promise<FormResult> {
  return act(data, z.object({ from: day('the day') }), async (input) => void (await playNextDay(input)));
}
