'use client';

import { useEffect, useState, type ReactNode } from 'react';
import { proposeThemeAction } from '@/app/actions/themes';
import { Small } from '@/components/rulebook/controls';
import { Card } from '@/components/ui/card';
import { Input, TextArea } from '@/components/ui/field';
import { Form, Submit, useReady } from '@/components/ui/form';
import { PREFIX } from '@/components/ui/use-kept-text';
import { formatNumber } from '@/lib/wording/format';
import type { ThemeDraft } from '@/lib/workbench/decisions/theme/theme-draft';
import { Examples } from './examples';
import { PhraseFields } from './phrase-fields';
import { Ranking } from './ranking';
import { jsonOf, typedOf, withPhrase, type TypedTheme } from './typed-theme';
import { usePreview } from './use-preview';

const AT_FIRST = 20;
const AT_MOST = 240;

interface Props {
  draft: ThemeDraft;
  themeId?: string;
  basedOn?: number;
  follows?: string;
  mayPropose: boolean;
}

function Editor({ draft, themeId, basedOn, follows, mayPropose, keptAs }: Props & { keptAs?: string }): ReactNode {
  const first = typedOf(draft);
  const [typed, setTyped] = useState<TypedTheme>(() => ({
    ...first,
    ...JSON.parse((keptAs && sessionStorage.getItem(keptAs)) ?? '{}'),
  }));
  const [find, setFind] = useState('');
  const [shown, setShown] = useState(AT_FIRST);
  const json = jsonOf(typed);
  const isChanged = json !== jsonOf(first);
  const previewed = usePreview(json, { theme: themeId, find, shown: String(shown) });
  useEffect(() => {
    if (keptAs && isChanged) sessionStorage.setItem(keptAs, JSON.stringify(typed));
    else if (keptAs) sessionStorage.removeItem(keptAs);
  }, [keptAs, isChanged, typed]);

  const put = (part: Partial<TypedTheme>): void => setTyped((was) => ({ ...was, ...part }));
  const field = (name: 'name' | 'threshold' | 'dueAfterMonths' | 'exclusions') => ({
    value: typed[name],
    autoComplete: 'off',
    onChange: ({ target }: { target: { value: string } }) => put({ [name]: target.value }),
  });
  return (
    <div className="grid items-start gap-4 lg:grid-cols-2">
      <fieldset disabled={!keptAs} className="min-w-0 space-y-4">
        <a
          href="#ranking"
          className="sticky top-2 z-10 block rounded-md border bg-accent-soft px-3 py-2 text-xs font-medium text-accent lg:hidden"
        >
          {previewed.problem ??
            (previewed.preview
              ? `See the ${formatNumber(previewed.preview.queue.length)} in the queue`
              : 'See the ranking')}
        </a>
        <Card>
          <div className="grid items-start gap-3 sm:grid-cols-2">
            <Input label="Name" className="sm:col-span-2" {...field('name')} />
            <Input
              label="Threshold"
              inputMode="decimal"
              hint="The score from which a company needs a verdict"
              {...field('threshold')}
            />
            <Input
              label="Months that a verdict stands"
              inputMode="numeric"
              hint="While nothing new is known"
              {...field('dueAfterMonths')}
            />
          </div>
        </Card>
        <Examples
          {...previewed}
          examples={typed.examples}
          find={find}
          onFind={setFind}
          onExamples={(examples) => put({ examples })}
          onPhrase={(words) => setTyped((was) => withPhrase(was, words))}
        />
        <Card
          title="Phrases"
          hint="Word endings and case do not matter, and nano* is a prefix. A weight runs from 1, a hint, to 10, the theme itself."
        >
          <PhraseFields parts={typed.subThemes} onChange={(subThemes) => put({ subThemes })} />
          <TextArea
            label="Exclusions"
            hint="Look-alikes, with commas between. Words inside one match nothing."
            {...field('exclusions')}
          />
        </Card>
        {mayPropose && (
          <Card
            title={basedOn ? `Propose version ${basedOn + 1}` : 'Propose the theme'}
            hint="A second person approves it. Until then, nothing changes."
          >
            <Form action={proposeThemeAction} values={{ themeId, follows, draft: json, basedOn: basedOn?.toString() }}>
              <TextArea label="Note for the approver" name="note" />
              <Submit>Submit for approval</Submit>
            </Form>
          </Card>
        )}
        {isChanged && (
          <p className="flex flex-wrap items-center gap-x-2 text-xs text-muted">
            Your changes are kept in this tab of the browser.{' '}
            <Small onClick={() => setTyped(first)}>Discard them</Small>
          </p>
        )}
      </fieldset>
      <div className="min-w-0 lg:sticky lg:top-4 lg:max-h-[calc(100dvh-2rem)] lg:overflow-y-auto print:max-h-none">
        <Ranking
          {...previewed}
          shown={shown}
          onMore={shown < AT_MOST ? () => setShown(shown + AT_FIRST) : undefined}
          onExample={(id) => put({ examples: [...new Set([...typed.examples, id])] })}
        />
      </div>
    </div>
  );
}

/** A theme's phrases beside what they find. What is typed outlives a reload, and is dropped once another version is the start. */
export function ThemeEditor({ start, ...props }: Props & { start: string }): ReactNode {
  const keptAs = useReady() ? `${PREFIX}theme ${start}` : undefined;
  return <Editor key={keptAs} {...props} keptAs={keptAs} />;
}
