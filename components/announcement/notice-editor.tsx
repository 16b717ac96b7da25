'use client';

import { useState, type ReactNode } from 'react';
import { writeNoticeAction } from '@/app/actions/announcements';
import { isDay, type Day } from '@/lib/engine/day';
import type { AnnouncementFacts, Named } from '@/lib/wording/announcements/facts';
import { Input, Options, Select } from '../ui/field';
import { AnnouncementEditor } from './announcement-editor';

export function NoticeEditor({
  indices,
  today,
}: {
  indices: readonly (Named & Pick<AnnouncementFacts, 'guideline'>)[];
  today: Day;
}): ReactNode {
  const [typed, setTyped] = useState({
    indexId: '',
    effectiveDay: today,
    subjectEn: 'Notice',
    subjectDe: 'Mitteilung',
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
  return <AnnouncementEditor facts={facts} texts={{ en: '', de: '' }} edit={{ action: writeNoticeAction, fields }} />;
}
