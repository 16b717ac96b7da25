import type { ReactNode } from 'react';
import type { AnnouncementFacts } from '@/lib/wording/announcements/facts';
import { layOut } from '@/lib/wording/announcements/layout';
import type { Language } from '@/lib/wording/language';
import { SheetTables } from '../proposal/sheet';
import { Card } from '../ui/card';
import { Notice } from '../ui/notice';

/** An announcement as the public reads it. */
export function AnnouncementText({
  text,
  facts,
  language,
}: {
  text: string;
  facts: AnnouncementFacts;
  language: Language;
}): ReactNode {
  const { statement, tables, disclaimer } = layOut(facts, language);
  return (
    <article lang={language} className="min-w-0 space-y-4">
      <Card>
        <div className="max-w-3xl space-y-3 text-[0.9375rem] leading-relaxed wrap-anywhere">
          <p className="whitespace-pre-line">{text}</p>
          {statement && <p className="font-medium">{statement}</p>}
        </div>
      </Card>
      <SheetTables tables={tables} pageSize={50} />
      {disclaimer && <Notice>{disclaimer}</Notice>}
    </article>
  );
}
