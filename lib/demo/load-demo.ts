import { Calendars } from '../engine/calendar/calendars';
import { compareText, groupBy } from '../engine/collections';
import { addDays, addMonths, type Day } from '../engine/day';
import { startingOn, type RulebookFamily } from '../engine/rulebook/family';
import { loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { formatDay } from '../wording/format';
import { SYSTEM, type Person, type Role } from '../workbench/base/access';
import { audit } from '../workbench/base/audit';
import { scripted } from '../workbench/base/clock';
import { change, db, toDay } from '../workbench/base/db';
import type { Workspace } from '../workbench/generated/client';
import { findPerson } from '../workbench/people/find-people';
import { familyOf, findIndices, getIndex } from '../workbench/record/indices/stored-index';
import { reviewsOf, scheduledReviews } from '../workbench/record/reviews/stored-review';
import { runIndex } from '../workbench/running/daily/run-index';
import { importMarket } from '../workbench/running/imports/import-market';
import { listAnnouncements } from '../workbench/views/proposals/view-announcements';
import {
  announce,
  approveAndAnnounce,
  approveImports,
  clearFlags,
  launch,
  prepareAndSubmit,
  type Cast,
} from './decide-review';
import { additiveIndex, decrementIndex, leadersIndex } from './demo-rulebooks';
import { importIdeas, startTheme } from './demo-theme';
import { inventMarket } from './invent-market';
import { changeMinds, enterComingActions, importComingActions, publishGuideline, raiseQuestions } from './open-matters';
import { PastClock } from './past-clock';

const SHIPPED = ['3d-printing', 'nanotechnology', 'smart-cars', 'growth-prospects-vt', 'euro-premia'];
const YEARS_OF_HISTORY = 4;
const MONTHS_LIVE = 9;
/** How far ahead corporate actions are approved. */
const NOTICE_DAYS = 7;
const LEFT_OPEN: Record<string, 'draft' | 'submitted' | undefined> = {
  'demo-leaders': 'submitted',
  'demo-additive': 'draft',
};

const ACCOUNTS: [string, Role][] = [
  ['Analyst', 'analyst'],
  ['Member A', 'member'],
  ['Member B', 'member'],
  ['Member C', 'member'],
  ['Oversight', 'oversight'],
  // A change of Nanotechnology's rules takes two.
  ['Second Overseer', 'oversight'],
  ['Admin', 'admin'],
];

/** They have no password, so only the one-click sign-in reaches them. */
function createAccounts(families: readonly RulebookFamily[]): Promise<Cast> {
  return change(async () => {
    const names = new Set(families.map(({ rulebook }) => rulebook.committee.name));
    const seats = { connectOrCreate: [...names].map((name) => ({ where: { name }, create: { name } })) };
    const people: Person[] = [];
    for (const [i, [title, role]] of ACCOUNTS.entries()) {
      const email = `${title.toLowerCase().replace(' ', '-')}@demo.invalid`;
      const create = {
        email,
        name: `Demo ${title}`,
        roles: [role],
        committees: role === 'member' ? seats : undefined,
        createdAt: new Date(Date.now() + i),
      };
      people.push((await findPerson((await db().user.upsert({ where: { email }, create, update: {} })).id)) as Person);
    }
    await db().workspace.updateMany({
      data: {
        administrator: 'Demo Indices',
        contact: '1 Invented Street, Nowhere\ncommittee@demo.invalid',
        legal:
          'Demo Indices does not exist. Its companies, prices and levels are invented, and nothing here is investment advice.',
      },
    });
    await audit(SYSTEM, { action: 'person.join', summary: 'Created the demo accounts' });
    return { analyst: people[0], members: people.filter(({ roles }) => roles.includes('member')) };
  });
}

/** Runs an index up to a day. Its reviews are approved, but one that is still to be rebalanced `today` can be left open. */
async function bringUpTo(cast: Cast, indexId: string, until: Day, today: Day): Promise<void> {
  for (;;) {
    await runIndex({ indexId, until });
    const index = await getIndex(indexId);
    if (index.run.flags?.length && index.workingDay <= until) {
      await clearFlags(cast, index);
      continue;
    }
    const review = (await reviewsOf(index)).find(({ state }) => state === 'draft');
    const left = review && review.deadline >= today ? LEFT_OPEN[indexId] : undefined;
    if (!review || left === 'draft') return;
    const ref = { indexId, scheduledDay: review.scheduledDay };
    // One transaction, so that a start that is interrupted finds the review either untouched or done.
    await change(async () => {
      const hash = await prepareAndSubmit(
        cast,
        ref,
        left && 'The rules alone made this selection. I checked the additions against their share counts.',
      );
      if (!left) await approveAndAnnounce(cast, ref, hash);
    });
  }
}

async function announceDrafts(cast: Cast): Promise<void> {
  for (const { slug, status } of await listAnnouncements({ actor: cast.analyst }))
    if (status === 'draft') await change(() => announce(cast, slug));
}

/** Plays the months since the live date in their order: each review on the mornings after its selection and its rebalance. */
async function playPast(
  cast: Cast,
  clock: PastClock,
  ids: readonly string[],
  { lastClose, today }: Record<'lastClose' | 'today', Day>,
  report: (step: string) => void,
): Promise<void> {
  const calendars = new Calendars();
  const reviewDays = (await findIndices())
    .flatMap((index) =>
      [
        // A review that was selected before the live date opens then.
        index.liveDate,
        ...scheduledReviews(index, calendars, index.liveDate, lastClose).flatMap(({ selectionDay, rebalanceDay }) => [
          selectionDay,
          rebalanceDay,
        ]),
      ].map((day) => ({ id: index.id, day })),
    )
    .filter(({ day }) => day < lastClose);
  const stops = [
    ...groupBy(
      [...reviewDays, ...ids.map((id) => ({ id, day: lastClose }))].sort((a, b) => compareText(a.day, b.day)),
      ({ day }) => day,
    ),
  ];
  for (const [day, due] of stops) {
    report(`Playing up to ${formatDay(day)}`);
    const own = { ...cast, horizon: addDays(day, NOTICE_DAYS) };
    await approveImports(own);
    clock.morningAfter(day);
    for (const { id } of due) await bringUpTo(own, id, day, today);
    await announceDrafts(own);
  }
}

/** Fills a new demo workspace, as of the day that it was created. If it is interrupted, it goes on where it was. */
export async function loadDemo(
  { createdAt }: Pick<Workspace, 'createdAt'>,
  report: (step: string) => void,
): Promise<void> {
  const today = toDay(createdAt);
  const calendars = new Calendars();
  // Today's markets have not shut.
  const [lastClose, liveDate] = [calendars.get('WEEKDAYS').shift(today, -1), addMonths(today, -MONTHS_LIVE)];
  const leaders = leadersIndex(today);
  const families = [...SHIPPED.map(loadShippedRulebook), additiveIndex(today), leaders];
  const clock = await PastClock.from(liveDate);

  await scripted(
    (day) => clock.read(day),
    async () => {
      const cast = await createAccounts(families);
      report('Inventing a market');
      const files = inventMarket({ from: addMonths(today, -12 * YEARS_OF_HISTORY - 9), to: lastClose });
      await importMarket({ actor: cast.analyst, source: 'the demo generator (invented data)', files });

      for (const family of families) {
        const { id, name, calendar } = family.rulebook;
        report(`Calculating the ${name}`);
        const startDate = calendars.get(calendar).following(addMonths(today, -12 * YEARS_OF_HISTORY));
        if ((await findIndices({ id })).length === 0)
          await launch(cast, { family: startingOn(family, startDate), liveDate });
      }
      const decrement = decrementIndex(await familyOf(await getIndex(leaders.rulebook.id)));
      if ((await findIndices({ id: decrement.rulebook.id })).length === 0)
        await launch(cast, { family: decrement, liveDate });
      const ids = [...families, { ...decrement, dependencies: [] }].flatMap(({ rulebook, dependencies }) =>
        [...dependencies, rulebook].map(({ id }) => id),
      );
      for (const indexId of ids) await runIndex({ indexId, until: addDays(liveDate, -1) });
      await playPast(cast, clock, ids, { lastClose, today }, report);

      await importComingActions(cast, today);
      await importIdeas(cast, today);
      await change(async () => {
        await enterComingActions(cast, today);
        await changeMinds(cast, today);
        await announceDrafts(cast);
        await publishGuideline(cast);
        await startTheme(cast);
        await raiseQuestions(cast, today);
        await db().workspace.updateMany({ data: { demoLoaded: true } });
      });
    },
  );
}
