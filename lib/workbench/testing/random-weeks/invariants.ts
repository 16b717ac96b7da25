import { expect } from 'vitest';
import { Calculator, fixed, Timeline } from '../../../engine';
import { storedPlan } from '../../../engine/basket/state';
import { addDays } from '../../../engine/day';
import { variantsOf } from '../../../engine/rulebook/family';
import { OPERATOR } from '../../base/access';
import { db, fromJson, toDay } from '../../base/db';
import { declinedOf, liveCorrection } from '../../decisions/correction/correction';
import { levelsOf } from '../../record/indices/levels';
import { findIndices } from '../../record/indices/stored-index';
import { latestSubmission } from '../../record/proposals/proposal';
import { isBinding, isOpen, isUnsettled, statusesThat } from '../../record/proposals/status';
import { viewAgenda } from '../../views/agenda';
import { verifyWorkspace } from '../../views/evidence/verify';
import { viewPublication } from '../../views/public/publications';

const proposalsOf = async (where) =>
  Promise.all(
    (await db().proposal.findMany({ where, orderBy: { day: 'asc' } })).map(async (proposal) => ({
      ...proposal,
      content: (await latestSubmission(proposal.id))?.content,
    })),
  );

/** From the start, on the model's market and the approved plans. A plan whose day is closed takes the next. */
async function calculated(model, market, { id, rulebook, liveDate, lastDay }, underlying) {
  const approved = (await proposalsOf({ indexId: id, kind: 'review' }))
    .filter(({ status }) => isBinding(status))
    .map(({ content, day }) => ({ plan: fromJson(storedPlan, content.plan), day }))
    .map(({ plan, day }) => ({
      ...plan,
      rebalanceDay: model.calendar('XNYS').next(day ? toDay(day) : plan.rebalanceDay),
    }));
  const changes = (await proposalsOf({ indexId: id, kind: 'extraordinary' }))
    .filter(({ status }) => isBinding(status))
    .map(({ content, day }) => ({ ...content, day: model.calendar('XNYS').next(toDay(day)) }));
  const calculator = new Calculator(rulebook, market, {
    decisions: { liveDate, approved, changes },
    levelsOf: () => ({ levels: new Timeline(underlying, ({ day }) => day), calendar: market.calendars.get('XNYS') }),
  });
  const levels = [];
  for (let state; calculator.dayAfter(state) <= lastDay;) {
    const step = calculator.step(state);
    state = step.state;
    levels.push({ day: state.day, level: step.result.level.toDecimalPlaces(rulebook.decimals.level) });
  }
  return levels;
}

/** The first day that an open or a declined correction covers. */
async function coveredFrom(indexIds) {
  const corrections = await proposalsOf({ indexId: { in: indexIds }, kind: { in: ['correction', 'back_test'] } });
  const first = corrections.find(
    ({ status, content }) => isUnsettled(status) || (status === 'in_effect' && !content.restate),
  );
  return first ? toDay(first.day) : '9999';
}

/** An open correction is no excuse for anything: the levels that it offers must be the right ones. */
async function expectRightOffer(index, right) {
  const [open] = await proposalsOf({
    indexId: index.id,
    kind: 'correction',
    status: { in: statusesThat(isUnsettled) },
  });
  const [own] = open && (await declinedOf(index)).length === 0 ? (await liveCorrection(open)).restatements : [];
  const levels = new Map(right.map(({ day, level }) => [day, fixed(level, index.rulebook.decimals.level)]));
  const offered = own?.changes.filter(({ variant }) => variant === index.rulebook.variants[0]) ?? [];
  expect(
    offered.map((change) => `${change.day} ${change.new}`),
    `the correction of ${index.id}`,
  ).toEqual(offered.map(({ day }) => `${day} ${levels.get(day)}`));
}

async function expectRightLevels(model, indices) {
  const market = await model.market();
  const right = {};
  for (const id of ['two', 'list', 'over']) {
    const index = indices.find((each) => each.id === id);
    const from = await coveredFrom(id === 'over' ? ['two', id] : [id]);
    right[id] = await calculated(model, market, index, right.two);
    if (id !== 'over') await expectRightOffer(index, right[id]);
    const uncovered = (levels) => levels.filter(({ day }) => day < from).map(({ day, level }) => `${day} ${level}`);
    expect(uncovered(await levelsOf(index, variantsOf(index.rulebook)[0])), `the levels of ${id}`).toEqual(
      uncovered(right[id].map(({ day, level }) => ({ day, level: fixed(level, index.rulebook.decimals.level) }))),
    );
  }
}

export const standingStill = (model, indices) =>
  indices.filter(({ lastDay }) => model.calendar('XNYS').next(addDays(lastDay, 1)) <= model.day);

/** A task bears on an index if it names it or the basket beneath it, announces a restatement that comes before its own, or is about a corporate action or the data. */
const bearsOn = ({ title, path }, { id, rulebook }) =>
  title.includes(rulebook.name) ||
  (id === 'over' && title.includes('Two Index')) ||
  (id === 'two' && title.includes('Correction | Overlay')) ||
  /dividend|split|action/i.test(title) ||
  path.startsWith('/data');

/** Nobody is asked to vote in a matter that they have recused from, and nothing is on its way out for a decision that is dead. */
async function expectVotesToHold({ recusals }) {
  for (const { matterId, voterId, at } of recusals)
    for (const { policy } of await db().submission.findMany({
      where: { proposal: { matterId }, at: { gt: at } },
      select: { policy: true },
    }))
      expect(policy.electorate, 'the voters after a recusal').not.toContain(voterId);
  const dead = { status: { in: ['withdrawn', 'rejected', 'revoked', 'lapsed', 'superseded'] } };
  const pending = { OR: [{ schedule: { isNot: null } }, { proposal: { status: { in: statusesThat(isOpen) } } }] };
  expect(await db().announcement.findMany({ where: { decision: dead, ...pending }, select: { slug: true } })).toEqual(
    [],
  );
  const revoked = await db().publication.findMany({
    where: { announcement: { decision: { status: 'revoked' } } },
    select: { slug: true },
  });
  for (const { slug } of revoked) expect((await viewPublication({ slug })).revokedBy, slug).toBeDefined();
}

export async function expectInvariants(model, cast) {
  await expectVotesToHold(model);
  const indices = await findIndices();
  await expectRightLevels(model, indices);

  let stranded = standingStill(model, indices);
  for (const actor of [cast.analyst, ...cast.members]) {
    const { tasks } = stranded.length > 0 ? await viewAgenda({ actor }) : {};
    stranded = stranded.filter(
      (index) => !tasks.some((task) => (task.mine || task.status === 'scheduled') && bearsOn(task, index)),
    );
  }
  expect(
    stranded.map(({ id, workingDay, run }) => ({ id, workingDay, run })),
    'indices that stand still with no task',
  ).toEqual([]);
  await verifyWorkspace({ actor: OPERATOR });
}
