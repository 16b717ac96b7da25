'use client';

import { useState, type ReactNode } from 'react';
import { writeNoticeAction } from '@/app/actions/announcements';
import { isDay, type Day } from '@/lib/engine/day';
import type { AnnouncementFacts, Named } from '@/lib/wording/announcements/facts';
import type { AnnouncementView } from '@/lib/workbench/views/proposals/view-announcements';
import { Input, Options, Select } from '../ui/field';
import { AnnouncementEditor } from './announcement-editor';

export function NoticeEditor({
  indices,
  today,
  draft,
  children,
}: {
  /** The notice, or its erratum, that is edited. */
  draft?: Pick<AnnouncementView, 'slug' | 'indexId' | 'facts' | 'texts' | 'stamps'>;
  children?: ReactNode;
  indices: readonly (Named & Pick<AnnouncementFacts, 'guideline'>)[];
  today: Day;
}): ReactNode {
  const subject = draft?.facts.kind === 'notice' ? draft.facts.subject : { en: 'Notice', de: 'Mitteilung' };
  const [typed, setTyped] = useState({
    indexId: draft?.indexId ?? '',
    effectiveDay: draft?.facts.effectiveDay ?? today,
    subjectEn: subject.en,
    subjectDe: subject.de,
  });
  const bound = (name: keyof typeof typed) => ({
    name,
    value: typed[name],
    onChange: ({ target }: { target: { value: string } }) => setTyped({ ...typed, [name]: target.value }),
  });
  const index = indices.find(({ id }) => id === typed.indexId);
  const facts: AnnouncementFacts = {
    kind: 'notice',
    subject: { en: typed.subjectEn, de: typed.subjectDe },
    indexName: index?.name,
    guideline: index?.guideline,
    erratumOf: draft?.facts.erratumOf,
    effectiveDay: isDay(typed.effectiveDay) ? typed.effectiveDay : today,
  };
  const fields = (
    <>
      <Select label="Index" {...bound('indexId')}>
        <Options any="All indices" options={indices.map(({ id, name }) => [id, name])} />
      </Select>
      <Input label="Effective date" type="date" required {...bound('effectiveDay')} />
      <Input label="Subject in English" required {...bound('subjectEn')} />
      <Input label="Subject in German" required {...bound('subjectDe')} />
    </>
  );
  return (
    <AnnouncementEditor
      facts={facts}
      texts={draft?.texts ?? { en: '', de: '' }}
      edit={{ action: writeNoticeAction, fields, values: { slug: draft?.slug, seen: draft?.stamps.text } }}
    >
      {children}
    </AnnouncementEditor>
  );
}
