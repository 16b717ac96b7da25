import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, type Query } from '@/app/_lib/guarded';
import { addIndexAction, changeRulesAction } from '@/app/actions/indices';
import { TimeChart } from '@/components/charts/time-chart';
import { SheetTables } from '@/components/proposal/sheet';
import { Amending } from '@/components/proposal/standing';
import { AddIndexFields } from '@/components/rulebook/add-index-fields';
import { LinkButton } from '@/components/ui/button';
import { Card, Disclosure } from '@/components/ui/card';
import { Input, TextArea } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { JobProgress } from '@/components/ui/progress';
import { capitalised, formatDay, plural } from '@/lib/wording/format';
import { editorPath, followingPath } from '@/lib/wording/paths';
import { amendedBy, notOfficial } from '@/lib/wording/rulebook';
import { hasApprover } from '@/lib/workbench/decisions/launch/propose-launch';
import { viewBackTest } from '@/lib/workbench/decisions/rulebook/back-test';

export const metadata: Metadata = { title: 'Back-test' };

export default async function BackTestPage({
  params,
  searchParams,
}: {
  params: Promise<{ id: string }>;
  searchParams: Query;
}): Promise<ReactNode> {
  const { id } = await params;
  const { index, yaml, rulebook, done, total, comparison, changes, mayAct, overtakenBy, description } = await asPerson(
    (actor) => viewBackTest({ actor, id }),
  );
  const followed = await followedIn(await searchParams);
  const editor = followingPath(`${editorPath(index?.id)}?draft=${id}`, followed?.id);
  const header = (
    <PageHeader
      title={`Back-test: ${rulebook.name}`}
      actions={
        mayAct && (
          <LinkButton href={editor} prefetch={false} look={overtakenBy ? 'primary' : 'secondary'}>
            {overtakenBy ? 'Carry the draft over' : 'Edit the draft'}
          </LinkButton>
        )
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
  const { names, points, figures, selections, problems, warnings = [] } = comparison;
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
          <Disclosure summary="Show them">{warnings.join('\n')}</Disclosure>
        </Notice>
      )}
      {problems.map((problem) => (
        <Notice key={problem} tone="bad">
          {problem}
        </Notice>
      ))}
      <div className="grid items-start gap-4 xl:grid-cols-[1fr_30rem]">
        {points.length > 1 && (
          <Card title="Levels, from 100">
            <TimeChart label="Back-tested levels" series={names} points={points} ranges />
          </Card>
        )}
        <SheetTables tables={[figures]} />
      </div>
      <SheetTables tables={[...changes, ...(selections ? [selections] : [])]} />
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
