import type { Day } from '../../../engine/day';
import { underlyingsOf } from '../../../engine/rulebook/family';
import { ROW_TABLES } from '../../../files/market-folder';
import { TABLES, type TableName } from '../../../files/tables/definitions';
import { capitalised, sentence, someOf } from '../../../wording/format';
import { authorize, may, type Actor, type Permission } from '../../base/access';
import { latestDay } from '../../base/clock';
import { db } from '../../base/db';
import { isExpected } from '../../base/errors';
import { liveInputs } from '../../decisions/review/review-inputs';
import { findIndices, getIndex, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import type { StoredMarket } from '../../record/market/market-state';
import { comingReviews, findSubject, isUndecided, reviewsOf } from '../../record/reviews/stored-review';
import { dayChecks } from '../../running/daily/flags';
import { runBasis } from '../../running/daily/run-basis';

export interface Coverage {
  id: string;
  name: string;
  workingDay: Day;
  dayNeeds: string[];
  review?: { selectionDay: Day; needs: string[] };
}

/** The needs that a search finds. Where the rules stop on the way, their message is the need. */
async function needsOf(find: () => Promise<string[]>): Promise<string[]> {
  try {
    return await find();
  } catch (error) {
    if (isExpected(error)) return [error.message];
    throw error;
  }
}

async function dayNeeds(index: StoredIndex, stored: StoredMarket): Promise<string[]> {
  const basis = await runBasis(index, stored, await latestDay());
  const { variants } = basis.resumed;
  const [{ state }] = variants;
  const needs: string[] = [];
  for (const underlying of underlyingsOf(index.rulebook)) {
    const other = 'index' in underlying ? await getIndex(underlying.index) : undefined;
    if (other && other.workingDay <= index.workingDay) return [`The level of the ${other.rulebook.name}.`];
  }
  const flags = state ? (await dayChecks(basis)).before(state) : [];
  const unpriced = flags.filter(({ key }) => /^(missing|stale)-price /.test(key));
  if (unpriced.length > 0)
    needs.push(`A close for ${sentence(someOf(unpriced.map(({ security }) => security?.name ?? '')))}`);
  const others = flags.filter((flag) => !unpriced.includes(flag) && !flag.key.startsWith('empty '));
  needs.push(...others.map(({ message, awaited }) => (awaited ? `${capitalised(awaited)}.` : message)));
  return [...needs, ...(await needsOf(async () => variants.flatMap((each) => (each.calculator.step(each.state), []))))];
}

async function reviewNeeds(
  actor: Actor,
  indexId: string,
  scheduledDay: Day,
  { market }: StoredMarket,
): Promise<string[]> {
  const subject = await findSubject(actor, { indexId, scheduledDay });
  const { companies, problem } = (await liveInputs(subject)).inputs;
  const { selectionDay } = subject.context;
  const lacking = companies.filter(({ unavailable }) => unavailable && unavailable !== 'exited');
  const [uncounted, unpriced] = [false, true].map((counted) =>
    lacking.filter(({ id }) => !!market.listing(id).shares.at(selectionDay) === counted).map(({ name }) => name),
  );
  // A table that only selections read must hold something, unless Quorum has rows of its own for it.
  const empty = ROW_TABLES.filter((table) => {
    const { level, selection, builtIn } = TABLES[table];
    return !level && !builtIn && selection?.readBy(subject.index.rulebook) && !market.data[table]?.length;
  });
  return [
    ...empty.map((table) => `The ${table} table, which is empty.`),
    ...(problem ? [problem] : []),
    ...(uncounted.length > 0 ? [`A share count, without which it cannot select ${sentence(someOf(uncounted))}`] : []),
    ...(unpriced.length > 0 ? [`A recent close, without which it cannot select ${sentence(someOf(unpriced))}`] : []),
  ];
}

/** What each index still needs for its next level and its next review. The engine tries both on the data as it is. */
export async function viewCoverage({ actor }: { actor: Actor }): Promise<Coverage[]> {
  authorize(actor, 'see market data');
  const stored = await loadMarket();
  const all: Coverage[] = [];
  for (const index of await findIndices({ run: { status: { not: 'ended' } } })) {
    if (!may(actor, 'see what is not yet public', index)) continue;
    const { id, rulebook, workingDay } = index;
    const next = (await reviewsOf(index)).find(isUndecided)?.context ?? comingReviews(index, stored.market).at(0);
    all.push({
      id,
      name: rulebook.name,
      workingDay,
      dayNeeds: await needsOf(() => dayNeeds(index, stored)),
      review: next && {
        selectionDay: next.selectionDay,
        needs: await needsOf(() => reviewNeeds(actor, id, next.scheduledDay, stored)),
      },
    });
  }
  return all;
}

export interface FirstStep {
  title: string;
  text: string;
  done: boolean;
  /** None where it is for someone with another role. */
  path?: string;
  /** Whose step it is. */
  by: string;
  table?: TableName;
}

/** From no data to a first back-test. None once there is an index. */
export async function viewFirstSteps({ actor }: { actor: Actor }): Promise<FirstStep[]> {
  authorize(actor, 'see indices');
  if ((await db().index.count()) > 0) return [];
  const { tables, prices } = await loadMarket();
  const open = (permission: Permission, path: string): string | undefined =>
    may(actor, permission) ? path : undefined;
  const upload = (table: TableName, title: string, text: string): FirstStep => ({
    title,
    text,
    table,
    path: open('import data', '/data/upload'),
    by: 'an analyst',
    done: table === 'prices' ? prices.size > 0 : !!tables[table]?.length,
  });
  return [
    {
      title: 'Have an analyst',
      text: 'Analysts import data and add indices. Invite one, or give yourself the role.',
      path: open('manage people', '/people'),
      by: 'an admin',
      done: (await db().user.count({ where: { roles: { has: 'analyst' } } })) > 0,
    },
    upload('securities', 'List the securities', 'Each with its name, currency, exchange and country.'),
    upload('prices', 'Upload their closes', "As traded, not adjusted. A vendor's download works as it is."),
    upload(
      'shares',
      'Upload their share counts',
      'Add corporate actions, exchange rates and tax rates too, where your index needs them.',
    ),
    {
      title: 'Add an index',
      text: 'Its back-test starts at once. A second person approves its going live.',
      path: open('add an index', '/indices/new'),
      by: 'an analyst',
      done: false,
    },
  ];
}
