import { Paper } from '../../../files/pdf-paper';
import type { SourceFile } from '../../../files/tables/read-table';
import { crossReferences } from '../../../wording/announcements/cross-references';
import { layOut, PHRASEBOOKS } from '../../../wording/announcements/layout';
import type { Language } from '../../../wording/language';
import { publicAnnouncementPath } from '../../../wording/paths';
import { heavy, isLongPaper } from '../../base/heavy';
import { kept } from '../../base/kept';
import { addressOf } from '../../base/mail';
import { siteOf, type Site } from '../../record/announcements/site';
import { viewPublication, type PublishedAnnouncement } from './publications';
import type { Reader } from './reader';

interface Drawing {
  publication: PublishedAnnouncement;
  site: Site;
  language: Language;
}

async function draw({ publication, site, language }: Drawing): Promise<SourceFile> {
  const { slug, facts, texts, issuer, at, chain } = publication;
  const { title, statement, tables, disclaimer } = layOut(facts, language);
  const book = PHRASEBOOKS[language];
  const footer = [site.demo && book.words.demo, disclaimer].filter(Boolean).join(' ');
  const paper = new Paper(title, footer, { language, date: new Date(at) })
    .letterhead(site.name === issuer ? site : { name: issuer })
    .title(book.publishedOn(at), title);
  for (const { slug: other, words, mark } of crossReferences(publication, language))
    paper.paragraph(`${words}: ${addressOf(publicAnnouncementPath(other, language))}`, {
      strong: !!mark,
      muted: !mark,
    });
  paper.paragraph(texts[language]).paragraph(statement, { strong: true });
  for (const table of tables) paper.sheetTable(table);
  paper.paragraph(
    `\n${addressOf(publicAnnouncementPath(slug, language))}\n${book.chain(chain.number)}:\n${chain.head}`,
    { muted: true },
  );
  return { name: `${slug}-${language}.pdf`, bytes: await paper.finish() };
}

export const drawAnnouncement = heavy('announcement', draw, ({ publication }) => isLongPaper(publication));

/** Drawn again only when something on it has changed. */
export async function announcementPaper({
  language,
  ...ref
}: {
  reader?: Reader;
  slug: string;
  language: Language;
}): Promise<SourceFile> {
  const drawing = { publication: await viewPublication(ref), site: await siteOf(), language };
  return kept('announcement-paper-1', { ...drawing, address: addressOf('') }, () => drawAnnouncement(drawing));
}
