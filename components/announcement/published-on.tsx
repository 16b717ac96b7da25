'use client';

import type { ReactNode } from 'react';
import { useZone } from '@/components/ui/moment';
import { PHRASEBOOKS } from '@/lib/wording/announcements/layout';
import type { Language } from '@/lib/wording/language';

export function PublishedOn({ at, language }: { at: string; language: Language }): ReactNode {
  return <time dateTime={at}>{PHRASEBOOKS[language].publishedOn(at, useZone())}</time>;
}
