'use client';

import { ArrowRight } from 'lucide-react';
import dynamic from 'next/dynamic';
import { useMemo, useState, type ReactNode } from 'react';
import { backTestAction } from '@/app/actions/indices';
import { Button } from '@/components/ui/button';
import { Card, Disclosure } from '@/components/ui/card';
import { Options, Select } from '@/components/ui/field';
import { Form, Submit, useReady } from '@/components/ui/form';
import { Empty, Notice } from '@/components/ui/notice';
import { Panels } from '@/components/ui/tabs';
import { plural } from '@/lib/wording/format';
import { asLabelled } from '@/lib/wording/limits';
import type { DraftView } from '@/lib/workbench/decisions/rulebook/drafts';
import type { DraftCheck, DraftPreview } from '@/lib/workbench/views/indices/preview-draft';
import { PreviewCard } from './draft-preview';
import { Editing, isWithin } from './editing';
import { stepsOf, type Step } from './steps/steps';
import { useCheck, type Checked } from './use-check';
import { treeOf, withField } from './yaml-draft';

const YamlEditor = dynamic(() => import('./yaml-editor').then((loaded) => loaded.YamlEditor), { ssr: false });

const YAML = 'YAML';
const NONE: DraftCheck['problems'] = [];

const SAVING = {
  untouched: 'It is saved as a draft once you change it.',
  saving: 'Saving…',
  saved: 'Saved as a draft.',
  failed: 'Not saved. Check your connection: the next change tries again.',
};

const stepWith = (steps: readonly Step[], field = ''): string =>
  steps.find(({ fields }) => fields.some((each) => isWithin(field, each)))?.name ?? YAML;

/** For a narrow screen, where the check lies below the steps. */
function inBrief({ check }: Checked): string {
  if (check?.problems.length) return `See ${plural(check.problems.length, 'thing')} to mend`;
  const { problem, weights } = check?.preview ?? {};
  return problem
    ? 'See why these rules cannot be met'
    : weights
      ? `See its ${plural(weights.count, 'component')}`
      : 'Go to the check';
}

function Verdict({
  checked: { check, isCurrent, saving },
  steps,
  onStep,
}: {
  checked: Checked;
  steps: readonly Step[];
  onStep(name: string): void;
}): ReactNode {
  const { problems = NONE, warnings = [], preview } = check ?? {};
  return (
    <div role="status" aria-label="Check" className="space-y-2">
      {problems.length > 0 ? (
        <Notice tone="warning" title={`${plural(problems.length, 'thing')} to mend`}>
          {problems.map(({ row, field, message }, i) => (
            <span key={i} className="block wrap-anywhere">
              <button type="button" className="link cursor-pointer" onClick={() => onStep(stepWith(steps, field))}>
                {stepWith(steps, field) === YAML && row ? `Line ${row}` : stepWith(steps, field)}
              </button>
              : {stepWith(steps, field) === YAML ? message : asLabelled(message)}
            </span>
          ))}
        </Notice>
      ) : (
        check && (
          <Notice tone={warnings.length > 0 || preview?.problem ? 'warning' : 'good'}>
            {[
              !isCurrent
                ? 'Checking…'
                : preview?.problem
                  ? 'The rules cannot be met on the latest data.'
                  : 'The rulebook is valid.',
              ...warnings,
            ].join('\n')}
          </Notice>
        )
      )}
      <p className={saving === 'failed' ? 'text-xs font-medium text-bad' : 'text-xs text-muted'}>{SAVING[saving]}</p>
    </div>
  );
}

/** A rulebook in steps, and as YAML. The YAML is the one state: the steps read it, and write to it. */
export function RulebookEditor({
  view: given,
  indexId,
  follows,
}: {
  view: DraftView;
  indexId?: string;
  follows?: string;
}): ReactNode {
  // As it was when the typing began, whatever the page has heard since.
  const [view] = useState(given);
  const [yaml, setYaml] = useState(view.yaml);
  const [wanted, setStep] = useState('Basics');
  const checked = useCheck(yaml, view, indexId);
  const ready = useReady();
  const { problems = NONE, rules = [], whole } = checked.check ?? {};
  const [preview, setPreview] = useState<DraftPreview>();
  if (whole && checked.check?.preview !== preview) setPreview(checked.check?.preview);
  const tree = useMemo(() => treeOf(yaml), [yaml]);
  const steps = typeof tree?.kind === 'string' && !tree.extends ? stepsOf(tree.kind) : [];

  const panels = steps.map(({ name, content }, i) => {
    const faults = problems.filter(({ field }) => stepWith(steps, field) === name).length;
    const next = steps.at(i + 1)?.name;
    return {
      value: name,
      label: faults > 0 ? `${name} (${faults})` : name,
      content: (
        <div className="space-y-4">
          {content}
          {next && next !== 'More' && (
            <Button onClick={() => setStep(next)}>
              Next: {next} <ArrowRight aria-hidden />
            </Button>
          )}
        </div>
      ),
    };
  });
  const asYaml = {
    value: YAML,
    label: YAML,
    content: (
      <div className="space-y-2">
        <YamlEditor text={yaml} problems={problems} onText={(text) => (setYaml(text), setStep(YAML))} />
        {tree?.extends ? (
          <Empty title="This extends another rulebook">
            <Button disabled={!whole || !checked.isCurrent} onClick={() => (setYaml(whole ?? yaml), setStep('Basics'))}>
              Write it out, to use the steps
            </Button>
          </Empty>
        ) : (
          steps.length === 0 && <p className="text-muted">The steps come back once this can be read, and has a kind.</p>
        )}
      </div>
    ),
  };

  return (
    <fieldset disabled={!ready} className="grid min-w-0 items-start gap-4 lg:grid-cols-[minmax(0,1fr)_24rem]">
      <Card>
        <a
          href="#check"
          className="sticky top-2 z-10 block rounded-md border bg-accent-soft px-3 py-2 text-xs font-medium text-accent lg:hidden"
        >
          {inBrief(checked)}
        </a>
        <Editing
          value={{ ...view, tree, problems, set: (path, value) => setYaml((text) => withField(text, path, value)) }}
        >
          <Panels
            label="Steps"
            panels={[...panels, asYaml]}
            value={steps.some(({ name }) => name === wanted) ? wanted : YAML}
            onChange={setStep}
          />{' '}
        </Editing>
      </Card>
      <div className="min-w-0 space-y-4">
        <Card id="check">
          {' '}
          <Verdict {...{ checked, steps }} onStep={setStep} />
          <Form
            action={backTestAction}
            values={{ indexId, yaml, follows, basedOn: view.basedOn?.toString() }}
            className="flex flex-wrap items-end gap-3"
          >
            <Select label="Compare with" name="against" className="grow basis-40">
              <Options
                any={indexId ? 'The current version' : 'Nothing'}
                options={[
                  ...view.others.map(({ id, name }) => [id, name] as const),
                  ...view.data.series.map((name) => [`series:${name}`, `The series ${name}`] as const),
                ]}
              />
            </Select>
            <Submit>Back-test</Submit>
          </Form>
          {rules.length > 0 && (
            <Disclosure summary="In plain words">
              {rules.map(({ heading, text }) => (
                <p key={heading}>
                  <span className="font-medium">{heading}.</span> {text}
                </p>
              ))}
            </Disclosure>
          )}
        </Card>
        {preview && <PreviewCard preview={preview} isStale={!whole} />}
      </div>
    </fieldset>
  );
}
