import { byId, compareText } from '../../../engine/collections';
import { addMonths, earlier } from '../../../engine/day';
import { isPriceAction } from '../../../engine/market/listing';
import { isBasket } from '../../../engine/rulebook/kind';
import { companiesOf, treatmentOf } from '../../../wording/actions';
import { newcomersOf, type AnnouncedAction, type AnnouncementFacts } from '../../../wording/announcements/facts';
import { SYSTEM } from '../../base/access';
import { db, fromJson, toDate } from '../../base/db';
import { close } from '../../deciding/close';
import { draftAnnouncement, type Draft } from '../../deciding/draft-announcement';
import type { Matter } from '../../deciding/kind';
import { announcedNewcomers, needsNotice } from '../../record/announcements/public-members';
import { storedFacts } from '../../record/announcements/stored-facts';
import { componentsOf } from '../../record/indices/levels';
import { findIndices, getIndex, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import type { DecidedAction } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import { actionKey } from '../../record/market/new-rows';
import type { Proposal } from '../../record/proposals/proposal';
import { isUnsettled, statusesThat } from '../../record/proposals/status';

/** Who is in the index, or is known to the public to be joining it. */
async function publicMembers({ id, lastDay, workingDay }: StoredIndex): Promise<Set<string>> {
  const { joining } = await announcedNewcomers(id, lastDay ?? workingDay);
  return new Set([...(await componentsOf(id)).map((component) => component.id), ...joining]);
}

const keysIn = (facts: AnnouncementFacts): string[] =>
  facts.kind === 'action' ? facts.actions.map(({ action }) => actionKey(action)) : [];

/** The published announcements that give terms for any of some actions. */
async function publishedWith({ id: indexId }: StoredIndex, actions: readonly AnnouncedAction[]): Promise<string[]> {
  const keys = new Set(actions.map(({ action }) => actionKey(action)));
  const first = actions.map(({ action }) => action.ex_date).reduce(earlier);
  const rows = await db().publication.findMany({
    where: { indexId, kind: 'action', effectiveDay: { gte: toDate(addMonths(first, -12)) } },
    select: { slug: true, facts: true },
  });
  return rows
    .filter(({ facts }) => keysIn(fromJson(storedFacts, facts)).some((key) => keys.has(key)))
    .map(({ slug }) => slug);
}

const draftOf = async (index: StoredIndex, actions: AnnouncedAction[]): Promise<Draft> => ({
  index,
  effectiveDay: actions[0].action.ex_date,
  announced: { kind: 'action', actions },
  overtakes: await publishedWith(index, actions),
});

async function draftFor(
  index: StoredIndex,
  members: ReadonlySet<string>,
  decided: readonly DecidedAction[],
): Promise<Draft[]> {
  const { market } = await loadMarket();
  const { rulebook } = index;
  const actions = decided
    .filter(({ id, ex_date }) => members.has(id) && ex_date > (index.lastDay ?? ''))
    .sort((a, b) => compareText(a.ex_date, b.ex_date) || byId(a, b))
    .map(({ cancelled, ...action }): AnnouncedAction => ({
      action,
      cancelled,
      ...companiesOf(market, action),
      treatment: isBasket(rulebook) && !isPriceAction(action) ? treatmentOf(action, rulebook) : undefined,
    }));
  const needed = actions.filter(({ action }) => needsNotice(index, action));
  // Terms that were announced, under earlier rules, are not changed in silence.
  const told = needed.length < actions.length && (await publishedWith(index, actions)).length > 0 ? actions : needed;
  return told.length > 0 ? [await draftOf(index, told)] : [];
}

/** One announcement for each live index that some actions will touch. Past ones become corrections. */
export async function actionDrafts(decided: readonly DecidedAction[]): Promise<Draft[]> {
  const drafts: Draft[] = [];
  for (const index of await findIndices({ run: { status: { not: 'ended' } } }))
    if (index.workingDay >= index.liveDate)
      drafts.push(...(await draftFor(index, await publicMembers(index), decided)));
  return drafts;
}

/** Once it is public that companies join, the actions that were approved for them before can be announced too. */
export async function draftNewcomersActions({ proposal }: Matter, facts: AnnouncementFacts): Promise<void> {
  const coming = (await loadMarket()).decidedActions.filter(
    ({ cancelled, ex_date }) => !cancelled && ex_date >= facts.effectiveDay,
  );
  const newcomers = new Set(newcomersOf(facts).map(({ id }) => id));
  for (const draft of await draftFor(await ownIndexOf(proposal), newcomers, coming))
    await draftAnnouncement({ ...draft, decision: proposal });
}

/** Once new rules ask for notice of actions that were approved without one, those are announced. */
export async function draftNoLongerExempt(before: StoredIndex): Promise<void> {
  const index = await getIndex(before.id);
  const unannounced = (await loadMarket()).decidedActions.filter(
    (action) => !action.cancelled && !needsNotice(before, action) && needsNotice(index, action),
  );
  for (const draft of await draftFor(index, await publicMembers(index), unannounced)) await draftAnnouncement(draft);
}

/** Inside a change: stops the notices that are not out yet and give terms which a decision has replaced. Their other actions are drafted again. */
export async function stopReplacedNotices(decision: Proposal, decided: readonly DecidedAction[]): Promise<void> {
  const replaced = new Set(decided.map(actionKey));
  const unpublished = await db().announcement.findMany({
    where: { facts: { path: ['kind'], equals: 'action' }, proposal: { status: { in: statusesThat(isUnsettled) } } },
    include: { proposal: true, decision: true },
  });
  for (const notice of unpublished) {
    const facts = fromJson(storedFacts, notice.facts);
    if (facts.kind !== 'action' || notice.decisionId === decision.id) continue;
    const actions = facts.actions.filter(({ action }) => !replaced.has(actionKey(action)));
    if (actions.length === facts.actions.length) continue;
    await close('superseded', SYSTEM, notice.proposal, { reason: `“${decision.title}” has replaced what it says.` });
    if (actions.length > 0 && notice.proposal.status !== 'withdrawn' && !facts.erratumOf)
      await draftAnnouncement({
        ...(await draftOf(await ownIndexOf(notice.proposal), actions)),
        decision: notice.decision ?? undefined,
      });
  }
}
