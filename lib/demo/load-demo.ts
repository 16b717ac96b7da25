import { Calendars } from '../engine/calendar/calendars';
import { addMonths, type Day } from '../engine/day';
import { dec } from '../engine/decimal';
import type { ActionRow } from '../engine/market/rows';
import { startingOn, type RulebookFamily } from '../engine/rulebook/family';
import { loadShippedRulebook } from '../files/rulebooks/load-rulebook';
import { SYSTEM, type Person, type Role } from '../workbench/base/access';
import { audit } from '../workbench/base/audit';
import { change, db, toDay } from '../workbench/base/db';
import { proposeAction } from '../workbench/decisions/action/propose-actions';
import { proposeEvent } from '../workbench/decisions/events/propose-event';
import type { Workspace } from '../workbench/generated/client';
import { addComment, castVote, proposeRevocation } from '../workbench/kinds/any-kind';
import { findPerson } from '../workbench/people/find-people';
import { componentsOf } from '../workbench/record/indices/levels';
import { findIndices, getIndex } from '../workbench/record/indices/stored-index';
import { latestSubmission } from '../workbench/record/proposals/proposal';
import { reviewsOf } from '../workbench/record/reviews/stored-review';
import { runIndex } from '../workbench/running/daily/run-index';
import { importMarket } from '../workbench/running/imports/import-market';
import { listAnnouncements } from '../workbench/views/proposals/view-announcements';
import {
  announce,
  approve,
  approveAndAnnounce,
  clearFlags,
  launch,
  prepareAndSubmit,
  type Cast,
} from './decide-review';
import { additiveIndex, leadersIndex } from './demo-rulebooks';
import { inventMarket } from './invent-market';

const SHIPPED = ['3d-printing', 'nanotechnology', 'smart-cars', 'growth-prospects-vt', 'euro-premia'];
const YEARS_OF_HISTORY = 4;
const MONTHS_LIVE = 9;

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
    await db().workspace.updateMany({ data: { administrator: 'Demo Indices' } });
    await audit(SYSTEM, { action: 'person.join', summary: 'Created the demo accounts' });
    return { analyst: people[0], members: people.filter(({ roles }) => roles.includes('member')) };
  });
}

/** Runs an index up to today. Its past reviews are approved; one that is still to be rebalanced can be left open. */
async function bringUpToDate(cast: Cast, indexId: string, today: Day, leave?: 'draft' | 'submitted'): Promise<void> {
  for (;;) {
    await runIndex({ indexId });
    const index = await getIndex(indexId);
    if (index.run.flags?.length) {
      await clearFlags(cast, index);
      continue;
    }
    const review = (await reviewsOf(index)).find(({ state }) => state === 'draft');
    const left = review && review.deadline >= today ? leave : undefined;
    if (!review || left === 'draft') return;

    const ref = { indexId, scheduledDay: review.scheduledDay };
    // One transaction, so that a start that is interrupted finds the review either untouched or done.
    await change(async () => {
      const hash = await prepareAndSubmit(
        cast,
        ref,
        left && 'The rules alone made this selection. I checked the additions against their share counts.',
      );
      if (!left) return approveAndAnnounce(cast, ref, hash);
      await addComment({
        actor: cast.members[2],
        proposalId: review.proposal.id,
        text: 'Turnover is in line with earlier reviews. No concerns from me so far.',
      });
    });
  }
}

/** A few actions still to come, for the calendar: the last one waits for approval. */
async function enterComingActions(cast: Cast, today: Day): Promise<void> {
  const largest = (await componentsOf('demo-leaders')).toSorted((a, b) => Number(b.weight) - Number(a.weight));
  const part = (place: number, share: string): string => dec(largest[place].price).times(share).toFixed(2);
  const terms: Omit<ActionRow, 'id' | 'ex_date'>[] = [
    { type: 'cash_dividend', amount: part(0, '0.012') },
    { type: 'stock_distribution', ratio: '1:10' },
    { type: 'rights_issue', ratio: '2:7', price: part(2, '0.7') },
  ];
  const days = new Calendars().get('XETR');
  for (const [i, each] of terms.entries()) {
    const proposalId = await proposeAction({
      actor: cast.analyst,
      action: { ...each, id: largest[i].id, ex_date: days.shift(today, 4 + 2 * i) },
    });
    if (i < terms.length - 1) await approve(cast, proposalId);
  }
}

/** An announced removal that the committee has taken back, and an action that is with its author again. */
async function changeMinds(cast: Cast, today: Day): Promise<void> {
  const { analyst: actor, members } = cast;
  const [smallest, next] = (await componentsOf('demo-leaders')).toSorted((a, b) => dec(a.weight).cmp(b.weight));
  const days = new Calendars().get('XETR');
  const day = days.shift(today, 3);
  const request = { event: 'remove', id: smallest.id, day } as const;
  const proposalId = await proposeEvent({
    actor,
    indexId: 'demo-leaders',
    request,
    reason: 'A bid for it has been accepted.',
  });
  await approve(cast, proposalId);
  await approve(cast, await proposeRevocation({ actor, proposalId, reason: 'The bid has been withdrawn.' }));

  const amount = dec(next.price).times('0.04').toFixed(2);
  const action = { id: next.id, type: 'special_dividend', ex_date: days.shift(today, 20), amount } as const;
  const { hash = '' } = (await latestSubmission(await proposeAction({ actor, action }))) ?? {};
  await castVote({ actor: members[1], hash, choice: 'reject', reason: "The company's notice gives half this amount." });
}

/** Fills a new demo workspace, as of the day that it was created. If it is interrupted, it goes on where it was. */
export async function loadDemo(
  { createdAt }: Pick<Workspace, 'createdAt'>,
  report: (step: string) => void,
): Promise<void> {
  const today = toDay(createdAt);
  const calendars = new Calendars();
  const [leaders, additive] = [leadersIndex(today), additiveIndex(today)];
  const families = [...SHIPPED.map(loadShippedRulebook), additive, leaders];
  const cast = await createAccounts(families);

  report('Inventing a market');
  const files = inventMarket({ from: addMonths(today, -12 * YEARS_OF_HISTORY - 9), to: today });
  await importMarket({ actor: cast.analyst, source: 'the demo generator (invented data)', files });

  for (const family of families) {
    const { id, name, calendar } = family.rulebook;
    report(`Calculating the ${name}`);
    const startDate = calendars.get(calendar).following(addMonths(today, -12 * YEARS_OF_HISTORY));
    if ((await findIndices({ id })).length === 0)
      await launch(cast, { family: startingOn(family, startDate), liveDate: addMonths(today, -MONTHS_LIVE) });
    for (const dependency of family.dependencies) await bringUpToDate(cast, dependency.id, today);
    await bringUpToDate(cast, id, today, family === leaders ? 'submitted' : family === additive ? 'draft' : undefined);
  }
  await change(async () => {
    await enterComingActions(cast, today);
    await changeMinds(cast, today);
    for (const { slug, status } of await listAnnouncements({ actor: cast.analyst }))
      if (status === 'draft') await announce(cast, slug);
    await db().workspace.updateMany({ data: { demoLoaded: true } });
  });
}
