import { Paper } from '../../../files/pdf-paper';
import type { SourceFile } from '../../../files/tables/read-table';
import { crossReferences } from '../../../wording/announcements/cross-references';
import { layOut, PHRASEBOOKS } from '../../../wording/announcements/layout';
import type { Language } from '../../../wording/language';
import { publicAnnouncementPath } from '../../../wording/paths';
import { addressOf } from '../../base/mail';
import { siteOf } from '../../record/announcements/site';
import { viewPublication } from './publications';
import type { Reader } from './reader';

export async function announcementPaper({
  language,
  ...ref
}: {
  reader?: Reader;
  slug: string;
  language: Language;
}): Promise<SourceFile> {
  const publication = await viewPublication(ref);
  const { slug, facts, texts, issuer, at, chain } = publication;
  const { title, statement, tables, disclaimer } = layOut(facts, language);
  const book = PHRASEBOOKS[language];
  const site = await siteOf();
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
