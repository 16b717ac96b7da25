import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, first, type Query } from '@/app/_lib/guarded';
import { addIndexAction, changeRulesAction } from '@/app/actions/indices';
import { TimeChart } from '@/components/charts/time-chart';
import { SheetTables } from '@/components/proposal/sheet';
import { Amending } from '@/components/proposal/standing';
import { AddIndexFields } from '@/components/rulebook/add-index-fields';
import { DownloadButton, LinkButton } from '@/components/ui/button';
import { Card, Disclosure } from '@/components/ui/card';
import { Input, Options, Select, TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Answer, Live, LiveForm } from '@/components/ui/live-form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { JobProgress } from '@/components/ui/progress';
import { capitalised, formatDay, plural } from '@/lib/wording/format';
import { backTestPath, editorPath, followingPath } from '@/lib/wording/paths';
import { amendedBy, notOfficial } from '@/lib/wording/rulebook';
import { hasApprover } from '@/lib/workbench/decisions/launch/propose-launch';
import { viewBackTest } from '@/lib/workbench/decisions/rulebook/back-test';
import {
  BACK_TEST_FILES,
  componentsTable,
  hindsightIn,
  reviewsTable,
  shownVariant,
} from '@/lib/workbench/views/indices/back-test-report';

export const metadata: Metadata = { title: 'Back-test' };

export default async function BackTestPage({
  params,
  searchParams,
}: {
  params: Promise<{ id: string }>;
  searchParams: Query;
}): Promise<ReactNode> {
  const { id } = await params;
  const { index, yaml, rulebook, family, done, total, comparison, changes, mayAct, overtakenBy, description } =
    await asPerson((actor) => viewBackTest({ actor, id }));
  const query = await searchParams;
  const followed = await followedIn(query);
  const editor = followingPath(`${editorPath(index?.id)}?draft=${id}`, followed?.id);
  const header = (
    <PageHeader
      title={`Back-test: ${rulebook.name}`}
      actions={
        <>
          {comparison?.levels?.[0] &&
            Object.entries(BACK_TEST_FILES)
              .filter(([file]) => file !== 'weights.csv' || comparison.reviews?.length)
              .map(([file, label]) => (
                <DownloadButton key={file} href={`${backTestPath(id)}/${file}`}>
                  {label}
                </DownloadButton>
              ))}
          {mayAct && (
            <LinkButton href={editor} prefetch={false} look={overtakenBy ? 'primary' : 'secondary'}>
              {overtakenBy ? 'Carry the draft over' : 'Edit the draft'}
            </LinkButton>
          )}
        </>
      }
    >
      Hypothetical levels, by the rules alone and on today's data. {notOfficial(rulebook)}
    </PageHeader>
  );
  if (!comparison)
    return (
      <>
        {header}
        <JobProgress message={total > 0 ? 'Back-testing' : undefined} done={done} total={total} unit="days" />
      </>
    );
  const {
    names,
    points,
    figures,
    selections,
    problems,
    warnings = [],
    years,
    byVariant,
    reviews = [],
    cautions = [],
  } = comparison;
  const shown = reviews.find(({ selectionDay }) => selectionDay === first(query.review)) ?? reviews.at(-1);
  return (
    <>
      {header}
      <Amending followed={followed} />
      {overtakenBy && (
        <Notice tone="warning" title="The rules have changed since">
          This draft was written before version {overtakenBy}, and would undo it. Carry it over to that version, and
          back-test it again.
        </Notice>
      )}
      {description && <Notice tone={description.isStale ? 'warning' : 'neutral'}>{description.text}</Notice>}
      {warnings.length > 0 && (
        <Notice
          tone="warning"
          title={`The rules alone passed over ${plural(warnings.length, 'thing')} that a committee would have looked at`}
        >
          <Disclosure summary={warnings.length > 1 ? 'Show them' : 'Show it'}>{warnings.join('\n')}</Disclosure>
        </Notice>
      )}
      {problems.map((problem) => (
        <Notice key={problem} tone="bad">
          {problem}
        </Notice>
      ))}
      <div className="grid items-start gap-4 xl:grid-cols-[1fr_30rem]">
        <div className="min-w-0 space-y-4">
          {points.length > 1 && (
            <Card title="Levels, from 100" hint={shownVariant(rulebook)}>
              <TimeChart label="Back-tested levels" series={names} points={points} ranges />
            </Card>
          )}
          <Card title="What is hindsight">
            <ul className="list-disc space-y-1 pl-5">
              {[...hindsightIn(family), ...cautions].map((line) => (
                <li key={line}>{line}</li>
              ))}
            </ul>
          </Card>
        </div>
        <div className="min-w-0 space-y-4">
          <SheetTables tables={[figures, years, byVariant].filter((table) => table !== undefined)} />
        </div>
      </div>
      <SheetTables tables={[...changes, ...(selections && index ? [selections] : [])]} />
      {shown && (
        <Live>
          <SheetTables tables={[reviewsTable(reviews, rulebook)]} pageSize={12} />
          <LiveForm>
            {followed && <input type="hidden" name="follows" value={followed.id} />}
            <Select
              label="Show the components selected on"
              name="review"
              defaultValue={shown.selectionDay}
              className="max-w-xs"
            >
              <Options
                options={reviews.toReversed().map(({ selectionDay }) => [selectionDay, formatDay(selectionDay)])}
              />
            </Select>
          </LiveForm>
          <Answer>
            <SheetTables tables={[componentsTable(shown)]} pageSize={12} />
          </Answer>
        </Live>
      )}
      {selections && !index && <SheetTables tables={[selections]} pageSize={6} />}
      {mayAct &&
        !overtakenBy &&
        (index ? (
          <Card
            title="Propose this change"
            hint={`${capitalised(amendedBy(index.rulebook))} decides. The rationale and the changed rules go into the announcement.`}
            className="max-w-2xl"
          >
            <Form action={changeRulesAction} values={{ backTestId: id, follows: followed?.id }}>
              <TextArea label="Rationale" name="rationale" rows={3} required defaultValue={followed?.values.note} />
              <div className="grid gap-3 sm:grid-cols-2">
                <Input
                  label="Effective date"
                  name="effectiveFrom"
                  defaultValue={followed?.values.effectiveFrom}
                  type="date"
                  required
                  hint={`The working day is ${formatDay(index.workingDay)}.`}
                />
                <Input
                  label="Consult the public until"
                  name="consultUntil"
                  defaultValue={followed?.values.consultUntil}
                  type="date"
                  hint="Leave it empty for no consultation."
                />
              </div>
              <Submit>
                Submit to {index.rulebook.committee.amendments === 'committee' ? 'the committee' : 'oversight'}
              </Submit>
            </Form>
          </Card>
        ) : (
          <Card
            title="Add it as an index"
            hint="This takes the place of any proposal for the same id that still waits."
            className="max-w-2xl"
          >
            {!(await hasApprover(await requirePerson())) && (
              <Notice tone="warning" title="Going live needs a second person">
                Nobody else here can approve it. Ask an admin to invite an analyst or to seat a committee member, and
                then add it.
              </Notice>
            )}
            <Form action={addIndexAction} values={{ yaml, follows: followed?.id }}>
              <AddIndexFields typed={followed?.values} lastDataDay={points.at(-1)?.[0]} />
            </Form>
          </Card>
        ))}
    </>
  );
}
