import { Feed } from 'feed';
import { crossReferences } from '../../../wording/announcements/cross-references';
import { announcementTitle, layOut, PHRASEBOOKS } from '../../../wording/announcements/layout';
import type { Language } from '../../../wording/language';
import { FEED_PATH, publicAnnouncementPath } from '../../../wording/paths';
import { textRows } from '../../../wording/sheet';
import { addressOf } from '../../base/mail';
import { siteOf } from '../../record/announcements/site';
import { listPublications, type PublishedAnnouncement } from './publications';
import { readableIndex, STRANGER } from './reader';

const ENTRIES = 100;

/** XML has no way to write most control characters. */
const legal = (text: string): string => text.replace(/[^\P{Cc}\n\t]|[\ufffe\uffff]/gu, ' ');

/** A feed reader takes titles and contents for HTML. */
const asHtml = (text: string): string => legal(text).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

function contentOf(publication: PublishedAnnouncement, language: Language): string {
  const { facts, texts } = publication;
  const { statement, tables, disclaimer } = layOut(facts, language);
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${asHtml(cell)}</${tag}>`).join('')}</tr>`;
  const paragraphs = (...all: (string | undefined)[]): string[] =>
    all.flatMap((each) => (each ? `<p>${asHtml(each)}</p>` : []));
  return [
    ...crossReferences(publication, language).map(
      ({ slug, words }) =>
        `<p><a href="${asHtml(addressOf(publicAnnouncementPath(slug, language)))}">${asHtml(words)}</a></p>`,
    ),
    ...paragraphs(...texts[language].split('\n'), statement),
    ...tables.map(
      (table) =>
        `<h2>${asHtml(table.title)}</h2><table>${row(
          'th',
          table.columns.map(({ header }) => header),
        )}${textRows(table)
          .map((cells) => row('td', cells))
          .join('')}</table>`,
    ),
    ...paragraphs(disclaimer),
  ].join('');
}

/** The latest announcements as Atom. */
export async function announcementFeed({
  language,
  indexId,
}: {
  language: Language;
  indexId?: string;
}): Promise<string> {
  const [{ name, demo }, publications] = [await siteOf(), await listPublications({ indexId, limit: ENTRIES })];
  // One that has become private keeps what it has published.
  if (indexId && publications.length === 0) await readableIndex(STRANGER, indexId);
  const query = new URLSearchParams({
    ...(indexId && { index: indexId }),
    ...(language !== 'en' && { lang: language }),
  });
  const own = addressOf(query.size > 0 ? `${FEED_PATH}?${query}` : FEED_PATH);
  const feed = new Feed({
    id: own,
    title: legal(name),
    description: demo ? PHRASEBOOKS[language].words.demo : undefined,
    link: addressOf('/public/announcements'),
    feedLinks: { atom: own },
    author: { name: legal(name) },
    generator: 'Quorum',
    updated: new Date(
      publications
        .map(({ at, amendedAt = at }) => amendedAt)
        .sort()
        .at(-1) ?? 0,
    ),
  });
  for (const publication of publications) {
    const link = addressOf(publicAnnouncementPath(publication.slug, language));
    const mark = crossReferences(publication, language).at(0)?.mark;
    feed.addItem({
      id: link,
      link,
      title: asHtml(`${mark ? `[${mark}] ` : ''}${announcementTitle(publication.facts, language)}`),
      published: new Date(publication.at),
      date: new Date(publication.amendedAt ?? publication.at),
      content: contentOf(publication, language),
    });
  }
  return feed.atom1();
}
