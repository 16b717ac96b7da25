'use client';

import { useEffect, useRef, useState, type ReactNode } from 'react';
import { backTestAction } from '@/app/actions/indices';
import { Button } from '@/components/ui/button';
import { Card, Disclosure } from '@/components/ui/card';
import { Options, Select, TextArea } from '@/components/ui/field';
import { Form, Submit, useReady } from '@/components/ui/form';
import { Empty, Notice } from '@/components/ui/notice';
import { refusalOf } from '@/components/ui/transfer';
import { plural } from '@/lib/wording/format';
import type { DraftCheck, DraftView } from '@/lib/workbench/decisions/rulebook/drafts';
import { Editing, ShapeFields } from './shape-fields';
import { treeOf, withField, type FieldPath, type Typed } from './yaml-draft';

const CHECK_AFTER_MS = 300;

/** The server's verdict on the YAML, a moment after the typing stops. */
function useCheck(yaml: string, indexId: string | undefined): DraftCheck | undefined {
  const [check, setCheck] = useState<DraftCheck>();
  useEffect(() => {
    const stale = new AbortController();
    const ask = async (): Promise<void> => {
      try {
        const response = await fetch(`/indices/new/check${indexId ? `?index=${indexId}` : ''}`, {
          method: 'POST',
          body: yaml,
          headers: { 'x-requested-with': 'quorum' },
          signal: stale.signal,
        });
        setCheck(
          response.ok
            ? ((await response.json()) as DraftCheck)
            : { problems: [{ message: await refusalOf(response) }], rules: [] },
        );
      } catch {
        // Sending the form checks it too.
      }
    };
    const timer = setTimeout(() => void ask(), CHECK_AFTER_MS);
    return () => {
      clearTimeout(timer);
      stale.abort();
    };
  }, [yaml, indexId]);
  return check;
}

/** A rulebook as a form and as YAML. The YAML is the one state: the form reads it, and writes to it. */
export function RulebookEditor({
  view,
  indexId,
  follows,
}: {
  view: DraftView;
  indexId?: string;
  follows?: string;
}): ReactNode {
  const [yaml, setYaml] = useState(view.yaml);
  // As it was when the typing began, whatever the page has heard since.
  const [basedOn] = useState(view.basedOn);
  const check = useCheck(yaml, indexId);
  const ready = useReady();
  const { problems = [], rules = [], whole } = check ?? {};
  const tree = treeOf(yaml);
  const area = useRef<HTMLTextAreaElement>(null);

  function set(path: FieldPath, value: Typed): void {
    const edited = withField(yaml, path, value);
    setYaml(edited);
    // The line that changed comes into view.
    const before = yaml.split('\n');
    const line = edited.split('\n').findIndex((text, i) => text !== before[i]);
    if (line >= 0)
      area.current?.scrollTo({
        top: (area.current.scrollHeight * line) / before.length - area.current.clientHeight / 2,
      });
  }

  return (
    <fieldset disabled={!ready} className="grid min-w-0 items-start gap-4 lg:grid-cols-2">
      <Card title="The rules">
        {!tree ? (
          <Empty title="The YAML cannot be read">Mend it, and the form comes back.</Empty>
        ) : tree.extends ? (
          <Empty title="This extends another rulebook">
            <Button disabled={!whole} onClick={() => setYaml(whole ?? yaml)}>
              Write it out, to use the form
            </Button>
          </Empty>
        ) : (
          <Editing value={{ set, problems }}>
            <div className="grid gap-3 sm:grid-cols-2">
              <ShapeFields shape={view.shape} path={[]} value={tree} label="Rulebook" />
            </div>
          </Editing>
        )}
      </Card>
      <div className="min-w-0 space-y-4 lg:sticky lg:top-4">
        <Card>
          <TextArea
            label="The same as YAML"
            ref={area}
            rows={20}
            spellCheck={false}
            wrap="off"
            value={yaml}
            onChange={({ target }) => setYaml(target.value)}
            className="[&_textarea]:font-mono [&_textarea]:text-xs"
          />
          <div
            role="status"
            aria-label="Check"
            className="max-h-44 overflow-y-auto"
            tabIndex={problems.length > 4 ? 0 : undefined}
          >
            {problems.length > 0 ? (
              <Notice tone="warning" title={`${plural(problems.length, 'thing')} to mend`}>
                {problems.map(({ row, message }) => (row ? `Line ${row}: ${message}` : message)).join('\n')}
              </Notice>
            ) : (
              check && (
                <Notice tone={check.warnings?.length ? 'warning' : 'good'}>
                  {['The rulebook is valid.', ...(check.warnings ?? [])].join('\n')}
                </Notice>
              )
            )}
          </div>
          {rules.length > 0 && (
            <Disclosure summary="In plain words">
              {rules.map(({ heading, text }) => (
                <p key={heading}>
                  <span className="font-medium">{heading}.</span> {text}
                </p>
              ))}
            </Disclosure>
          )}
          <Form
            action={backTestAction}
            values={{ indexId, yaml, follows, basedOn: basedOn?.toString() }}
            className="flex flex-wrap items-end gap-3"
          >
            <Select label="Compare with" name="against" className="grow">
              <Options
                any={indexId ? 'The current version' : 'Nothing'}
                options={view.others.map(({ id, name }) => [id, name])}
              />
            </Select>
            <Submit>Back-test</Submit>
          </Form>
        </Card>
      </div>
    </fieldset>
  );
}
