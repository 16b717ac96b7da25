import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, first, themeIdOf, type ThemePageProps } from '@/app/_lib/guarded';
import { carryOverAction } from '@/app/actions/relevance';
import { importVerdictsAction, proposeListAction } from '@/app/actions/themes';
import { Amending } from '@/components/proposal/standing';
import { RelevanceQueue } from '@/components/relevance/relevance-queue';
import { ThemeHeader } from '@/components/themes/theme-header';
import { Badge } from '@/components/ui/badge';
import { Button, DownloadButton } from '@/components/ui/button';
import { Card } from '@/components/ui/card';
import { Input } from '@/components/ui/field';
import { Form, Submit } from '@/components/ui/form';
import { Notice } from '@/components/ui/notice';
import { formatNumber, plural } from '@/lib/wording/format';
import { proposalPath, verdictsPath, withQuery } from '@/lib/wording/paths';
import { canCarryOver } from '@/lib/workbench/decisions/relevance/assess';
import { viewTheme } from '@/lib/workbench/views/themes/view-themes';
import { viewVerdicts } from '@/lib/workbench/views/themes/view-verdicts';

export const metadata: Metadata = { title: 'Verdicts' };

export default async function VerdictsPage({ params, searchParams }: ThemePageProps): Promise<ReactNode> {
  const [themeId, query] = [await themeIdOf(params), await searchParams];
  const [alsoId, find] = [first(query.company), first(query.find)];
  const followed = await followedIn(query);
  const theme = await asPerson((actor) => viewTheme({ actor, themeId }));
  const { entries, categories, mayAssess, stamps, day, waiting, rejected, found } = await asPerson((actor) =>
    viewVerdicts({ actor, themeId, alsoId, find }),
  );
  const [open, unsigned, unchanged] = [
    entries.filter((entry) => entry.open),
    entries.filter(({ verdict }) => verdict),
    entries.filter(canCarryOver),
  ].map(({ length }) => length);
  return (
    <>
      <ThemeHeader view={theme} mayDesign={mayAssess} />
      <Amending followed={followed} />
      {rejected && !followed && (
        <Notice tone="warning" title="The sign-off was refused">
          {rejected.objections} Change the verdicts, and request it again, or{' '}
          <Link className="link" href={proposalPath(rejected.id)} prefetch={false}>
            drop the request
          </Link>
          .
        </Notice>
      )}
      <div className="flex flex-wrap items-center gap-x-3 gap-y-2">
        <Badge
          {...(open > 0
            ? { label: `${formatNumber(open)} to assess`, tone: 'warning' }
            : { label: 'None to assess', tone: 'good' })}
        />
        <p className="min-w-64 flex-1 text-muted">
          {plural(entries.length, 'company', 'companies')}.{' '}
          {unsigned > 0 && `${plural(unsigned, 'verdict is', 'verdicts are')} not signed off. `}
          {waiting && (
            <Link className="link" href={proposalPath(waiting.id)} prefetch={false}>
              {waiting.isCurrent ? 'A member is asked to sign' : 'The request for a sign-off lacks the latest verdicts'}
            </Link>
          )}
        </p>
        {mayAssess && unchanged > 0 && (
          <Form action={carryOverAction} values={{ themeId }}>
            <Submit look="secondary">Carry over {plural(unchanged, 'unchanged verdict')}</Submit>
          </Form>
        )}
        {mayAssess && unsigned > 0 && !waiting?.isCurrent && (
          <Form action={proposeListAction} values={{ themeId, follows: followed?.id }}>
            <Submit>Request sign-off</Submit>
          </Form>
        )}
      </div>
      <RelevanceQueue {...{ entries, categories, mayAssess, stamps }} selectionDay={day} place={{ themeId }} />
      <div className="grid items-start gap-4 lg:grid-cols-2 print:hidden">
        <Card
          title="In a spreadsheet"
          hint="Fill in relevant and reason, and bring the file back."
          actions={<DownloadButton href={`${verdictsPath(themeId)}.xlsx`}>Download the list</DownloadButton>}
        >
          {mayAssess && (
            <Form action={importVerdictsAction} values={{ themeId }}>
              <Input label="File of verdicts" name="file" type="file" accept=".xlsx,.csv,.tsv,.txt" required />
              <Submit look="secondary">Take its verdicts</Submit>
            </Form>
          )}
        </Card>
        {mayAssess && (
          <Card id="another" title="Another company" hint="For one that the phrases have missed.">
            <form action="#another" className="flex items-end gap-2">
              <Input
                label="Its name, or what it does"
                name="find"
                type="search"
                defaultValue={find}
                required
                className="grow"
              />
              <Button type="submit">Find it</Button>
            </form>
            {find && found.length === 0 && <p className="text-muted">No company has these words.</p>}
            {found.map(({ id, name }) => (
              <a key={id} className="link block" href={withQuery(verdictsPath(themeId), { company: id })}>
                {name} ({id})
              </a>
            ))}
          </Card>
        )}
      </div>
    </>
  );
}
