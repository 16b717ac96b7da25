import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { followedIn } from '@/app/_lib/followed';
import { asPerson, type Query } from '@/app/_lib/guarded';
import { Amending } from '@/components/proposal/standing';
import { ThemeEditor } from '@/components/themes/theme-editor';
import { PageHeader } from '@/components/ui/page-header';
import { viewNewTheme } from '@/lib/workbench/views/themes/view-themes';

export const metadata: Metadata = { title: 'New theme' };

export default async function NewThemePage({ searchParams }: { searchParams: Query }): Promise<ReactNode> {
  const followed = await followedIn(await searchParams);
  const { draft, start } = await asPerson((actor) => viewNewTheme({ actor, amended: followed?.values.theme }));
  return (
    <>
      <PageHeader title="New theme" back={{ href: '/themes', label: 'Themes' }}>
        Name a few companies that belong, take the phrases that they suggest, and watch who is found.
      </PageHeader>
      <Amending followed={followed} />
      <ThemeEditor {...{ draft, start }} follows={followed?.id} mayPropose />
    </>
  );
}
