import fc from 'fast-check';
import { approve } from '../../../demo/decide-review';
import { chainHead } from '../../base/audit';
import { db, disconnect } from '../../base/db';
import { isExpected } from '../../base/errors';
import { proposeAction } from '../../decisions/action/propose-actions';
import { proposeEvent } from '../../decisions/events/propose-event';
import { resumeWork } from '../../jobs/worker';
import { castVote, proposeRevocation } from '../../kinds/any-kind';
import { actionKey } from '../../record/market/new-rows';
import { latestSubmission } from '../../record/proposals/proposal';
import { withdrawImport } from '../../running/imports/withdraw-import';
import { importing } from '../cast';
import { closeExchange } from '../live';
import { expectInvariants } from './invariants';
import { cancelAction, doTask, fireSchedules, openTasks } from './tasks';
import { closeDay, COMPANIES, doJobs, joined, send, takeJobs, trace, WEEKDAYS } from './world';

/** The product may refuse a step, and the model then stays as it was. Says whether the step changed the record. */
export async function attempt(step) {
  const { number } = await chainHead();
  try {
    await step();
  } catch (error) {
    if (!isExpected(error)) throw error;
    trace('Refused:', error.message);
  }
  await doJobs();
  return (await chainHead()).number > number;
}

async function checked(model, cast, step) {
  const { day } = model;
  if ((await attempt(step)) || model.day > day) await expectInvariants(model, cast);
}

const command = (name, given, run) =>
  fc.record(given).map((values) => ({
    check: () => true,
    run: (model, cast) => {
      trace(name, JSON.stringify(values));
      return checked(model, cast, () => run(model, cast, values));
    },
    toString: () => `${name} ${JSON.stringify(values)}`,
  }));

const between = (min, max) => fc.integer({ min, max });
const company = fc.constantFrom(...COMPANIES);
const mostly = fc.constantFrom(true, true, true, true, false);
const pick = (items, n) => items[n % items.length];
const dayAt = (model, offset) => WEEKDAYS.shift(model.day, offset);

const scaled = (row, factor) => row.replace(/[^,]*$/, (value) => (value * factor).toFixed(4));
const FAULTS = {
  whole: (rows) => rows,
  late: () => ({}),
  'no rate': (rows) => ({ ...rows, fx: [] }),
  'no series': (rows) => ({ ...rows, series: [] }),
  'no Frankfurt': (rows) => ({ ...rows, prices: rows.prices.filter((row) => !row.includes(',A,')) }),
  'no Beta': (rows) => ({ ...rows, prices: rows.prices.filter((row) => !row.includes(',B,')) }),
  'a close a little off': (rows) => ({ ...rows, prices: rows.prices.map((row, i) => (i ? row : scaled(row, 1.03))) }),
  'a close far off': (rows) => ({ ...rows, prices: rows.prices.map((row, i) => (i ? row : scaled(row, 10))) }),
  'a wrong rate': (rows) => ({ ...rows, fx: rows.fx.map((row) => scaled(row, 1.02)) }),
};
const fault = fc.oneof(fc.constant('whole'), fc.constantFrom(...Object.keys(FAULTS)));

async function passDays(model, cast, { days, fault }) {
  const passed = WEEKDAYS.openDays(dayAt(model, 1), dayAt(model, days));
  await closeDay(model, passed.at(-1));
  await send(model, cast, FAULTS[fault](joined(passed.map((day) => model.truth(day)))));
}

const daysPass = command('days pass', { days: between(1, 3), fault }, passDays);

const sendAgain = command(
  'a file comes late or again',
  { back: between(0, 4), fault },
  (model, cast, { back, fault }) => send(model, cast, FAULTS[fault](model.truth(dayAt(model, -back)))),
);

const withdraw = command('a file is withdrawn', { back: between(1, 3) }, async (model, { analyst }, { back }) => {
  const file = model.files.slice(1).at(-back);
  if (!file) return;
  await withdrawImport({ actor: analyst, importId: file.importId, reason: 'The wrong file' });
  model.files = model.files.filter((each) => each !== file);
});

const close = command(
  'an exchange is closed',
  { exchange: fc.constantFrom('XNYS', 'XNYS', 'XETR'), offset: fc.option(between(-1, 5), { freq: 3 }) },
  async (model, { analyst }, { exchange, offset }) => {
    const day = offset === null ? '2021-03-19' : dayAt(model, offset);
    await closeExchange(analyst, day, 'closed', exchange);
    model.closures.push(`${exchange},${day}`);
  },
);

const list = command('a list comes', { id: company, offset: between(-1, 3) }, async (model, cast, { id, offset }) => {
  const day = dayAt(model, offset);
  const known = model.files.some(({ tables }) => tables.compositions?.[0].startsWith(day));
  if (!known) await send(model, cast, { compositions: [`${day},list,${id},1`] });
});

async function proposeTerms(model, actor, action, amends) {
  model.proposed.set(await proposeAction({ actor, action, amends }), () => {
    model.actions.delete(amends);
    model.actions.set(actionKey(action), action);
  });
}

const enter = command(
  'an action is entered or imported',
  { id: company, offset: between(-2, 3), split: fc.boolean(), imported: fc.boolean() },
  (model, { analyst }, { id, offset, split, imported }) => {
    const terms = split ? { type: 'split', ratio: '11:10' } : { type: 'cash_dividend', amount: '2' };
    const action = { ex_date: dayAt(model, offset), id, ...terms };
    // One that is dated in the back-test needs no approval.
    if (action.ex_date < '2021-03-08') return undefined;
    return imported
      ? importing(analyst, { actions: `${Object.keys(action)}\n${Object.values(action)}` })
      : proposeTerms(model, analyst, action);
  },
);

const amend = command(
  'an action is amended or cancelled',
  { n: fc.nat(9), cancelled: fc.boolean() },
  (model, { analyst }, { n, cancelled }) => {
    const action = pick([...model.actions.values()], n);
    if (!action) return undefined;
    const amended = {
      ...action,
      ...(action.amount ? { amount: '3' } : { ex_date: WEEKDAYS.shift(action.ex_date, 1) }),
    };
    return cancelled ? cancelAction(model, analyst, action) : proposeTerms(model, analyst, amended, actionKey(action));
  },
);

/** Each of several tasks in a row is a step of its own. */
const work = fc.record({ steps: between(1, 6), n: fc.nat(9), willing: mostly }).map((values) => ({
  check: () => true,
  async run(model, cast) {
    for (let step = 0; step < values.steps; step++) {
      const task = pick(await openTasks(cast), values.n);

      if (task) await checked(model, cast, () => doTask(model, cast, task, values.willing));
    }
  },
  toString: () => `people work ${JSON.stringify(values)}`,
}));

const restart = command('a day comes, its jobs are lost, and the server restarts', {}, async (model, cast) => {
  await passDays(model, cast, { days: 1, fault: 'whole' });
  await takeJobs();
  await disconnect();
  await resumeWork();
});

const proposalIn = async (status, n) =>
  pick(
    await db().proposal.findMany({
      where: { status: { in: status }, kind: { notIn: ['announcement', 'revocation'] } },
      orderBy: { createdAt: 'asc' },
    }),
    n,
  );

const remove = command(
  'a removal is decided',
  { id: company, offset: between(1, 4), announced: fc.boolean() },
  async (model, cast, { id, offset, announced }) => {
    const proposalId = await proposeEvent({
      actor: cast.analyst,
      indexId: 'two',
      request: { event: 'remove', id, day: dayAt(model, offset) },
      reason: 'A reason',
    });
    if (announced) await approve(cast, proposalId);
  },
);

const revoke = command(
  'a revocation is proposed',
  { n: fc.nat(9), settled: fc.boolean() },
  async (_model, cast, { n, settled }) => {
    const decision = await proposalIn(['approved', 'published'], n);
    if (!decision) return;
    const proposalId = await proposeRevocation({
      actor: cast.analyst,
      proposalId: decision.id,
      reason: 'Second thoughts',
    });
    if (settled) await approve(cast, proposalId);
  },
);

/** Always the same member, so that the other two can still decide. */
const recuse = command('a member recuses', { n: fc.nat(9) }, async (model, { members: [actor] }, { n }) => {
  const proposal = await proposalIn(['submitted'], n);
  if (!proposal) return;
  const { hash } = await latestSubmission(proposal.id);
  const outcome = await castVote({ actor, hash, choice: 'recuse', reason: 'A holding' });
  model.recusals.push({ matterId: proposal.matterId, voterId: actor.id, at: new Date() });
  if (outcome === 'approved') model.proposed.get(proposal.id)?.();
});

const embargoEnds = command('the scheduled time comes', {}, fireSchedules);

export const COMMANDS = [
  ...[daysPass, work].flatMap((often) => [often, often, often, often]),
  ...[sendAgain, close, enter, remove, revoke].flatMap((twice) => [twice, twice]),
  withdraw,
  list,
  amend,
  restart,
  recuse,
  embargoEnds,
];
