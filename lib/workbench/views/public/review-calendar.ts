import ical, { ICalEventStatus } from 'ical-generator';
import { groupBy } from '../../../engine/collections';
import { addMonths, later, type Day } from '../../../engine/day';
import { publicIndexPath } from '../../../wording/paths';
import { notOfficial } from '../../../wording/rulebook';
import { db, toDate } from '../../base/db';
import { addressOf } from '../../base/mail';
import { siteOf } from '../../record/announcements/site';
import { loadMarket } from '../../record/market/load-market';
import { scheduledReviews } from '../../record/reviews/stored-review';
import { listPublications, type PublishedAnnouncement } from './publications';
import { readableIndex, readableIndices, STRANGER } from './reader';

/** When a year of an exchange's holidays was changed, by an import or by the withdrawal of one. */
const holidayChanges = (): Promise<{ exchange: string; year: string; at: Date }[]> =>
  db().$queryRaw`
    SELECT DISTINCT r."values" ->> 'exchange' AS exchange, left(r."values" ->> 'date', 4) AS year, i.at
    FROM "MarketRow" AS r JOIN "Import" AS i ON r."importId" IN (i.id, i.withdraws) WHERE r."table" IN ('holidays', 'calendar_changes')`;

/** What has been announced of one review, newest first. */
function toldOf(publications: readonly PublishedAnnouncement[], scheduledDay: Day): PublishedAnnouncement[] {
  const own = publications.filter(
    ({ facts }) => 'scheduledDay' in facts && facts.scheduledDay === scheduledDay && !facts.erratumOf,
  );
  return publications.filter((each) => own.some(({ slug, revokedBy }) => [slug, revokedBy].includes(each.slug)));
}

/** The selection and rebalance days of the past year and the next, as iCalendar. A day that a review moved shows once that is announced. */
export async function reviewCalendar({ indexId }: { indexId?: string }): Promise<string> {
  const indices = indexId ? [await readableIndex(STRANGER, indexId)] : await readableIndices(STRANGER);
  const { calendars } = (await loadMarket()).market;
  const announced: PublishedAnnouncement[] = [];
  for (const kind of ['rebalance', 'move', 'revocation', 'rulebook'])
    announced.push(...(await listPublications({ indexId, kind })));
  const byIndex = groupBy(
    announced.sort((a, b) => b.chain.number - a.chain.number),
    (each) => each.indexId,
  );
  const holidays = await holidayChanges();
  const calendar = ical({ name: `${(await siteOf()).name}: index reviews`, prodId: '//Quorum//Reviews//EN' });

  for (const index of indices) {
    const { id, rulebook, workingDay, liveDate, run } = index;
    const own = byIndex.get(id) ?? [];
    const ruled = own.filter(
      ({ facts }) => facts.kind === 'rulebook' || (facts.kind === 'revocation' && facts.of === 'rulebook'),
    );
    const end = run.status === 'ended' ? workingDay : addMonths(workingDay, 13);
    for (const dates of scheduledReviews(index, calendars, later(addMonths(workingDay, -12), liveDate), end)) {
      const told = toldOf(own, dates.scheduledDay);
      const facts = told.map((each) => each.facts);
      const { selectionDay, rebalanceDay } = facts.find((each) => each.kind === 'rebalance') ?? dates;
      const latest = facts.find(({ kind }) => kind !== 'revocation');
      // A calendar program takes a new day only with a higher sequence, so this counts all that can have moved it.
      const years = [addMonths(dates.scheduledDay, -12), dates.scheduledDay].map((day) => day.slice(0, 4));
      const changes = [
        ...[...told, ...ruled].map(({ at }) => new Date(at)),
        ...holidays
          .filter(({ exchange, year }) => exchange === rulebook.calendar && years.includes(year))
          .map(({ at }) => at),
      ];
      const stamp = changes.reduce((a, b) => (a > b ? a : b), toDate(liveDate));
      for (const [what, day] of [
        ['Selection', selectionDay],
        ['Rebalance', latest?.kind === 'move' ? latest.to : rebalanceDay],
      ])
        calendar.createEvent({
          id: `${id}-${dates.scheduledDay}-${what.toLowerCase()}@quorum`,
          start: toDate(day),
          allDay: true,
          sequence: changes.length,
          stamp,
          status: what === 'Rebalance' && facts.at(0)?.kind === 'revocation' ? ICalEventStatus.CANCELLED : undefined,
          summary: `${what}: ${rulebook.name}`,
          description: notOfficial(rulebook),
          url: addressOf(publicIndexPath(id)),
        });
    }
  }
  return calendar.toString();
}
