import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { requirePerson } from '@/app/_lib/auth';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, first, themeIdOf, type ThemePageProps } from '@/app/_lib/guarded';
import { Amending } from '@/components/proposal/standing';
import { ThemeEditor } from '@/components/themes/theme-editor';
import { ThemeHeader } from '@/components/themes/theme-header';
import { Card } from '@/components/ui/card';
import { Notice } from '@/components/ui/notice';
import { formatDay } from '@/lib/wording/format';
import { proposalPath, themePath, withQuery } from '@/lib/wording/paths';
import { may } from '@/lib/workbench/base/access';
import { viewTheme } from '@/lib/workbench/views/themes/view-themes';

export const metadata: Metadata = { title: 'Theme' };

export default async function ThemePage({ params, searchParams }: ThemePageProps): Promise<ReactNode> {
  const [themeId, query] = [await themeIdOf(params), await searchParams];
  const followed = await followedIn(query);
  const from = first(query.from);
  const view = await asPerson((actor) => viewTheme({ actor, themeId, from, amended: followed?.values.theme }));
  const mayPropose = may(await requirePerson(), 'assess relevance');
  const startingFrom = (version: string): string => withQuery(themePath(themeId), { from: version });
  return (
    <>
      <ThemeHeader view={view} mayDesign={mayPropose} />
      <Amending followed={followed} />
      {from ? (
        <Notice tone="warning">
          These phrases start from {from === 'shipped' ? 'the shipped theme' : `version ${from}`}.{' '}
          <Link className="link" href={themePath(themeId)}>
            Go back to the version in force
          </Link>
        </Notice>
      ) : (
        view.newerShipped && (
          <Notice tone="info">
            Quorum now ships a later version of this theme, which holds here only once it is approved.{' '}
            <Link className="link" href={startingFrom('shipped')}>
              Start from it
            </Link>
          </Notice>
        )
      )}
      <ThemeEditor
        {...{ themeId, mayPropose }}
        draft={view.draft}
        start={view.start}
        basedOn={view.version}
        follows={followed?.id}
      />
      {view.versions.length > 1 && (
        <Card title="Versions" hint="A review keeps the one that it opened with.">
          <ul className="space-y-1">
            {view.versions.map(({ version, isInForce, proposalId, day }) => (
              <li key={version}>
                {isInForce ? (
                  `Version ${version}, in force`
                ) : (
                  <Link className="link" href={startingFrom(String(version))}>
                    Version {version}
                  </Link>
                )}
                :{' '}
                {proposalId && day ? (
                  <Link className="link" href={proposalPath(proposalId)} prefetch={false}>
                    approved on {formatDay(day)}
                  </Link>
                ) : (
                  'shipped with Quorum'
                )}
              </li>
            ))}
          </ul>
        </Card>
      )}
    </>
  );
}
