import { Feed } from 'feed';
import ical from 'ical-generator';
import { addMonths, later } from '../../../engine/day';
import { announcementTitle, layOut, PHRASEBOOKS } from '../../../wording/announcements/layout';
import type { Language } from '../../../wording/language';
import { FEED_PATH, publicAnnouncementPath, publicIndexPath } from '../../../wording/paths';
import { notOfficial } from '../../../wording/rulebook';
import { textRows } from '../../../wording/sheet';
import { toDate } from '../../base/db';
import { addressOf } from '../../base/mail';
import { siteOf } from '../../record/announcements/site';
import { loadMarket } from '../../record/market/load-market';
import { scheduledReviews } from '../../record/reviews/stored-review';
import { listPublications, type PublishedAnnouncement } from './publications';
import { readableIndex, readableIndices, STRANGER } from './reader';

const ENTRIES = 100;

/** XML has no way to write most control characters. */
const legal = (text: string): string => text.replace(/[^\P{Cc}\n\t]|[\ufffe\uffff]/gu, ' ');

/** A feed reader takes titles and contents for HTML. */
const asHtml = (text: string): string => legal(text).replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);

function contentOf({ facts, texts }: PublishedAnnouncement, language: Language): string {
  const { statement, tables, disclaimer } = layOut(facts, language);
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${asHtml(cell)}</${tag}>`).join('')}</tr>`;
  const paragraphs = (...all: (string | undefined)[]): string[] =>
    all.flatMap((each) => (each ? `<p>${asHtml(each)}</p>` : []));
  return [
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
    updated: new Date(publications.at(0)?.at ?? 0),
  });
  for (const publication of publications) {
    const link = addressOf(publicAnnouncementPath(publication.slug, language));
    feed.addItem({
      id: link,
      link,
      title: asHtml(announcementTitle(publication.facts, language)),
      date: new Date(publication.at),
      content: contentOf(publication, language),
    });
  }
  return feed.atom1();
}

/** The selection and rebalance days of the past year and the next, as iCalendar. A day that a review moved shows once that is announced. */
export async function reviewCalendar({ indexId }: { indexId?: string }): Promise<string> {
  const indices = indexId ? [await readableIndex(STRANGER, indexId)] : await readableIndices(STRANGER);
  const { calendars } = (await loadMarket()).market;
  const announced = await listPublications({ indexId, kind: 'rebalance' });
  const moves = await listPublications({ indexId, kind: 'move' });
  const calendar = ical({ name: `${(await siteOf()).name}: index reviews`, prodId: '//Quorum//Reviews//EN' });
  for (const index of indices) {
    const { id, rulebook, workingDay, liveDate, run } = index;
    const end = run.status === 'ended' ? workingDay : addMonths(workingDay, 13);
    for (const dates of scheduledReviews(index, calendars, later(addMonths(workingDay, -12), liveDate), end)) {
      const facts = announced.find(
        (each) =>
          each.indexId === id && each.facts.kind === 'rebalance' && each.facts.scheduledDay === dates.scheduledDay,
      )?.facts;
      const { selectionDay, rebalanceDay } = facts?.kind === 'rebalance' ? facts : dates;
      const moved = moves.find(
        (each) => each.indexId === id && each.facts.kind === 'move' && each.facts.scheduledDay === dates.scheduledDay,
      )?.facts;
      for (const [what, day] of [
        ['Selection', selectionDay],
        ['Rebalance', moved?.kind === 'move' ? moved.to : rebalanceDay],
      ]) {
        calendar.createEvent({
          id: `${id}-${dates.scheduledDay}-${what.toLowerCase()}@quorum`,
          start: toDate(day),
          allDay: true,
          stamp: toDate(liveDate),
          summary: `${what}: ${rulebook.name}`,
          description: notOfficial(rulebook),
          url: addressOf(publicIndexPath(id)),
        });
      }
    }
  }
  return calendar.toString();
}
