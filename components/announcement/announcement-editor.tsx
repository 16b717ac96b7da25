'use client';

import { useState, type ReactNode } from 'react';
import { Panels } from '@/components/ui/tabs';
import type { AnnouncementFacts, Texts } from '@/lib/wording/announcements/facts';
import { announcementTitle } from '@/lib/wording/announcements/layout';
import { LANGUAGE_NAMES, languageOf, LANGUAGES, type Language } from '@/lib/wording/language';
import { Card } from '../ui/card';
import { TextArea } from '../ui/field';
import { Form, Submit, type FormAction } from '../ui/form';
import { AnnouncementText } from './announcement-text';

interface Props {
  facts: AnnouncementFacts;
  texts: Texts;
  /** Where the texts can be edited: what takes them. */
  edit?: { action: FormAction; values?: Record<string, string | undefined>; fields?: ReactNode };
  children?: ReactNode;
}

const LABELS: Texts = { en: 'Text in English', de: 'Text in German' };

/** The texts beside a preview that follows each keystroke. */
export function AnnouncementEditor({ facts, texts: stored, edit, children }: Props): ReactNode {
  const [typed, setTyped] = useState(stored);
  const [language, setLanguage] = useState<Language>('en');
  const texts = edit ? typed : stored;
  return (
    <div className="grid items-start gap-4 lg:grid-cols-[23rem_1fr]">
      <div className="min-w-0 space-y-4">
        {edit && (
          <Card
            title="The text"
            hint={facts.kind === 'notice' ? undefined : 'The figures come from the decision, and cannot be edited.'}
          >
            <Form action={edit.action} values={edit.values} done="It is submitted for approval.">
              {edit.fields}
              {LANGUAGES.map((each) => (
                <TextArea
                  key={each}
                  label={LABELS[each]}
                  name={each}
                  lang={each}
                  rows={6}
                  required
                  value={texts[each]}
                  onFocus={() => setLanguage(each)}
                  onChange={({ target }) => setTyped({ ...texts, [each]: target.value })}
                />
              ))}
              <Submit className="w-full">Submit for approval</Submit>
            </Form>
          </Card>
        )}
        {children}
      </div>
      <section aria-label="Preview" className="min-w-0">
        <Panels
          label="Language"
          value={language}
          onChange={(value) => setLanguage(languageOf(value))}
          panels={LANGUAGES.map((each) => ({
            value: each,
            label: LANGUAGE_NAMES[each],
            content: (
              <div className="space-y-3">
                <h2 lang={each} className="text-base font-semibold wrap-anywhere">
                  {announcementTitle(facts, each)}
                </h2>
                <AnnouncementText text={texts[each]} facts={facts} language={each} />
              </div>
            ),
          }))}
        />
      </section>
    </div>
  );
}
