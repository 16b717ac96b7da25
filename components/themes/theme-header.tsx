import Link from 'next/link';
import type { ReactNode } from 'react';
import { LinkButton } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { Tabs } from '@/components/ui/tabs';
import { listed, plural } from '@/lib/wording/format';
import { editorPath, proposalPath, themePath, verdictsPath, withQuery } from '@/lib/wording/paths';
import type { ThemeView } from '@/lib/workbench/views/themes/view-themes';

export const WaitingVersions = ({ waiting }: Pick<ThemeView, 'waiting'>): ReactNode =>
  waiting.map(({ id, title }) => (
    <Notice key={id} tone="info">
      <Link className="link" href={proposalPath(id)} prefetch={false}>
        {title}
      </Link>{' '}
      waits for approval.
    </Notice>
  ));

export function ThemeHeader({
  view: { id, name, version, relevant, indices, waiting },
  mayDesign,
}: {
  view: ThemeView;
  mayDesign: boolean;
}): ReactNode {
  return (
    <>
      <PageHeader
        title={name}
        back={{ href: '/themes', label: 'Themes' }}
        actions={
          mayDesign &&
          relevant > 0 && (
            <LinkButton href={withQuery(editorPath(), { design: 'thematic', theme: id })} prefetch={false}>
              Design an index on it
            </LinkButton>
          )
        }
      >
        {version ? `Version ${version}` : 'It has no phrases yet'}. {plural(relevant, 'company is', 'companies are')}{' '}
        relevant, without the verdicts that are not signed off.{' '}
        {indices.length > 0
          ? `It serves ${listed(indices.map((index) => `the ${index.name}`))}.`
          : 'No index is on it yet.'}
      </PageHeader>
      <Tabs
        label="Theme"
        tabs={[
          { href: themePath(id), label: 'Phrases' },
          { href: verdictsPath(id), label: 'Verdicts' },
        ]}
      />
      <WaitingVersions waiting={waiting} />
    </>
  );
}
