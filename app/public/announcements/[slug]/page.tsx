import type { Metadata } from 'next';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { currentReader } from '@/app/_lib/auth';
import { first, orRefused, type Query } from '@/app/_lib/guarded';
import { AnnouncementText } from '@/components/announcement/announcement-text';
import { PublishedOn } from '@/components/announcement/published-on';
import { DownloadButton } from '@/components/ui/button';
import { Notice } from '@/components/ui/notice';
import { PageHeader } from '@/components/ui/page-header';
import { Tabs } from '@/components/ui/tabs';
import { crossReferences } from '@/lib/wording/announcements/cross-references';
import { announcementTitle, PHRASEBOOKS } from '@/lib/wording/announcements/layout';
import { LANGUAGE_NAMES, languageOf, LANGUAGES } from '@/lib/wording/language';
import { announcementPdfPath, publicAnnouncementPath } from '@/lib/wording/paths';
import { viewPublication } from '@/lib/workbench/views/public/publications';

export const metadata: Metadata = { title: 'Announcement' };

export default async function PublicAnnouncementPage({
  params,
  searchParams,
}: {
  params: Promise<{ slug: string }>;
  searchParams: Query;
}): Promise<ReactNode> {
  const [{ slug }, query] = await Promise.all([params, searchParams]);
  const language = languageOf(first(query.lang));
  const publication = await orRefused(viewPublication({ reader: await currentReader(), slug }));
  const { at, texts, facts, chain } = publication;
  const book = PHRASEBOOKS[language];

  return (
    <div lang={language} className="space-y-4">
      <PageHeader
        title={announcementTitle(facts, language)}
        back={{ href: '/public/announcements', label: book.words.all }}
        actions={<DownloadButton href={announcementPdfPath(slug, language)}>PDF</DownloadButton>}
      >
        <PublishedOn at={at} language={language} />
      </PageHeader>
      <Tabs
        label="Language"
        tabs={LANGUAGES.map((each) => ({
          href: publicAnnouncementPath(slug, each),
          label: LANGUAGE_NAMES[each],
          current: each === language,
        }))}
      />
      {crossReferences(publication, language).map(({ slug: other, words, mark }) => (
        <Notice key={other + words} tone={mark ? 'warning' : 'info'}>
          <Link className="link" href={publicAnnouncementPath(other, language)}>
            {words}
          </Link>
        </Notice>
      ))}
      <AnnouncementText text={texts[language]} facts={facts} language={language} />
      <p className="text-xs wrap-anywhere text-muted">
        {book.chain(chain.number)}: <code>{chain.head}</code>
      </p>
    </div>
  );
}
