import { calculate, lastDataDay } from '../../../engine/calculate';
import type { Day } from '../../../engine/day';
import { startingOn, type RulebookFamily } from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { formatDay } from '../../../wording/format';
import { authorize, type Actor } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db, toDate, toJson } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { hashOf } from '../../base/hash';
import { committeeNamed } from '../../people/find-people';
import { queueRun } from '../../record/indices/runs';
import { findIndices } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { shippedUpdateOf } from '../rulebook/shipped-update';

/** An index's start can never change, so one that the data cannot carry is refused before anything is stored. */
async function checkStart(family: RulebookFamily): Promise<void> {
  const { market, version } = await loadMarket();
  if (version === 0) throw invalid('There is no market data yet. Import a market folder first.');
  for (const rulebook of [...family.dependencies, family.rulebook]) {
    const { calendar } = rulebook;
    const meant = market.calendars.meantBy(calendar);
    // An index's calendar can never change.
    if (meant || (!market.calendars.knows(calendar) && !/^[A-Z][A-Z0-9]{3}$/.test(calendar)))
      throw invalid(
        `There is no calendar called ${calendar}. ${meant ? `Write ${meant}` : "Write an exchange's MIC, WEEKDAYS or TARGET"}, or upload its holidays first.`,
      );
    const lastDay = lastDataDay(family, market, rulebook);
    if (lastDay < rulebook.start.date)
      throw invalid(`The data ends on ${formatDay(lastDay)}, before the start date. Choose an earlier start.`);
  }
  calculate(family, market, { to: family.rulebook.start.date }).next();
}

async function create(actor: Actor, rulebook: Rulebook, liveDate: Day, keepPrivate: boolean): Promise<void> {
  const { id, name, committee, start } = rulebook;
  const hash = hashOf(rulebook);
  await db().index.create({
    data: {
      id,
      liveDate: toDate(liveDate),
      private: keepPrivate,
      committee: {
        connectOrCreate: {
          where: { name: (await committeeNamed(committee.name))?.name ?? committee.name },
          create: { name: committee.name },
        },
      },
      rulebooks: { create: { version: 1, effectiveFrom: toDate(start.date), content: toJson(rulebook), hash } },
    },
  });
  await audit(actor, {
    action: 'index.add',
    indexId: id,
    summary: `Added the ${name}, live from ${formatDay(liveDate)}`,
    details: { rulebookHash: hash, liveDate, private: keepPrivate },
  });
  await queueRun(id);
}

export interface Launch {
  family: RulebookFamily;
  liveDate: Day;
  keepPrivate?: boolean;
}

/** Refuses what cannot be added. Gives the rulebooks that are new to the workspace, each after those that it is built on. */
export async function checkLaunch({ family, liveDate }: Launch): Promise<Rulebook[]> {
  const { rulebook, dependencies } = family;
  if (rulebook.id === 'new') throw invalid('The id "new" is reserved. Give the rulebook another.');
  if (liveDate <= rulebook.start.date)
    throw invalid(
      `The live date must be after the start date, ${formatDay(rulebook.start.date)}: the rules alone set the first composition.`,
    );
  await checkStart(family);
  const existing = new Map(
    (await findIndices({ id: { in: [rulebook, ...dependencies].map(({ id }) => id) } })).map((index) => [
      index.id,
      index,
    ]),
  );
  if (existing.has(rulebook.id))
    throw conflict(
      `The workspace has an index with the id ${rulebook.id} already. Extend the rulebook under another id.`,
    );
  for (const dependency of dependencies) {
    const held = existing.get(dependency.id);
    // One that runs on an earlier built-in rulebook is still that index.
    if (held && ![held.rulebookHash, hashOf(shippedUpdateOf(held.rulebook)?.rules)].includes(hashOf(dependency)))
      throw conflict(
        `The ${held.rulebook.name} is in the workspace with other rules or another start date (${formatDay(held.rulebook.start.date)}). Use the same.`,
      );
    if (held && held.liveDate > liveDate)
      throw invalid(
        `The ${held.rulebook.name}, which this index is built on, is back-tested until ${formatDay(held.liveDate)}. Choose a live date from then on.`,
      );
  }
  return [...dependencies.filter(({ id }) => !existing.has(id)), rulebook];
}

/** What the approval of a launch does: adds an index, with any that it is built on, and starts its back-test. Returns its id. */
export function addIndex({ actor, startDate, ...launch }: Launch & { actor: Actor; startDate?: Day }): Promise<string> {
  return change(async () => {
    authorize(actor, 'add an index');
    const family = startingOn(launch.family, startDate);
    for (const rulebook of await checkLaunch({ ...launch, family }))
      await create(actor, rulebook, launch.liveDate, !!launch.keepPrivate);
    return family.rulebook.id;
  });
}
