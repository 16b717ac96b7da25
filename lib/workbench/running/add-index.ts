import { calculate, lastDataDay } from '../../engine/calculate';
import type { Day } from '../../engine/day';
import { startingOn, type RulebookFamily } from '../../engine/rulebook/family';
import type { Rulebook } from '../../engine/rulebook/schema';
import { builtInIds, exampleIds, loadShippedRulebook } from '../../files/rulebooks/load-rulebook';
import { formatDay } from '../../wording/format';
import { authorize, type Actor } from '../base/access';
import { audit } from '../base/audit';
import { change, db, toDate, toJson } from '../base/db';
import { conflict, invalid } from '../base/errors';
import { hashOf } from '../base/hash';
import { loadDraft } from '../decisions/rulebook/drafts';
import { queueRun } from '../record/indices/runs';
import { findIndices } from '../record/indices/stored-index';
import { loadMarket } from '../record/market/load-market';

/** An index's start can never change, so one that the data cannot carry is refused before anything is stored. */
async function checkStart(family: RulebookFamily): Promise<void> {
  const { market, version } = await loadMarket();
  if (version === 0) throw invalid('There is no market data yet. Import a market folder first.');
  for (const rulebook of [...family.dependencies, family.rulebook]) {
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
      committee: { connectOrCreate: { where: { name: committee.name }, create: { name: committee.name } } },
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

/** Adds an index, with any that it is built on, and starts its back-test. */
export async function addIndex(options: {
  actor: Actor;
  family: RulebookFamily;
  liveDate: Day;
  startDate?: Day;
  keepPrivate?: boolean;
}): Promise<string> {
  const { actor, liveDate, keepPrivate = false } = options;
  authorize(actor, 'add an index');
  const family = startingOn(options.family, options.startDate);
  const { rulebook, dependencies } = family;
  if (rulebook.id === 'new') throw invalid('The id "new" is reserved. Give the rulebook another.');
  if (liveDate <= rulebook.start.date) {
    throw invalid(
      `The live date must be after the start date, ${formatDay(rulebook.start.date)}: the rules alone set the first composition.`,
    );
  }
  await checkStart(family);

  return change(async () => {
    const existing = new Map((await findIndices()).map((index) => [index.id, index]));
    if (existing.has(rulebook.id))
      throw conflict(
        `The workspace has an index with the id ${rulebook.id} already. Extend the rulebook under another id.`,
      );
    for (const dependency of dependencies) {
      const held = existing.get(dependency.id);
      if (!held) await create(actor, dependency, liveDate, keepPrivate);
      else if (held.rulebookHash !== hashOf(dependency)) {
        throw conflict(
          `The ${held.rulebook.name} is in the workspace with other rules or another start date (${formatDay(held.rulebook.start.date)}). Use the same.`,
        );
      } else if (held.liveDate > liveDate) {
        throw invalid(
          `The ${held.rulebook.name}, which this index is built on, is back-tested until ${formatDay(held.liveDate)}. Choose a live date from then on.`,
        );
      }
    }
    await create(actor, rulebook, liveDate, keepPrivate);
    return rulebook.id;
  });
}

export interface RulebookChoices {
  groups: { name: string; rulebooks: Rulebook[] }[];
  /** Those in the workspace too: any can be copied. */
  shipped: Rulebook[];
  hasData: boolean;
  lastDataDay?: Day;
}

/** The shipped rulebooks that are not in the workspace yet. */
export async function viewRulebookChoices({ actor }: { actor: Actor }): Promise<RulebookChoices> {
  authorize(actor, 'add an index');
  const held = new Set((await findIndices()).map(({ id }) => id));
  const { market, version } = await loadMarket();
  const group = (name: string, ids: string[]) => ({
    name,
    rulebooks: ids.filter((id) => !held.has(id)).map((id) => loadShippedRulebook(id).rulebook),
  });
  const groups = [
    group('Our reading of Solactive guidelines (not official)', builtInIds()),
    group('Examples', exampleIds()),
  ];
  return {
    groups: groups.filter(({ rulebooks }) => rulebooks.length > 0),
    shipped: [...builtInIds(), ...exampleIds()].map((id) => loadShippedRulebook(id).rulebook),
    hasData: version > 0,
    lastDataDay: market.lastPriceDay,
  };
}

/** Adds a shipped rulebook, or pasted YAML, which may be built on an index of the workspace. */
export async function addIndexFrom({
  shipped = '',
  yaml,
  ...options
}: {
  actor: Actor;
  shipped?: string;
  yaml?: string;
  liveDate: Day;
  startDate?: Day;
  keepPrivate?: boolean;
}): Promise<string> {
  authorize(options.actor, 'add an index');
  return addIndex({ ...options, family: yaml ? await loadDraft(yaml) : loadShippedRulebook(shipped) });
}
