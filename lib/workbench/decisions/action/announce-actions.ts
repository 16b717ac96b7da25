import { byId, compareText } from '../../../engine/collections';
import { companiesOf } from '../../../wording/actions';
import type { Announced, AnnouncedAction, AnnouncementFacts, Named } from '../../../wording/announcements/facts';
import { db, fromJson, toDate } from '../../base/db';
import { draftAnnouncement, type Draft } from '../../deciding/draft-announcement';
import type { Matter } from '../../deciding/kind';
import { lapseAnnouncement } from '../../deciding/lapse';
import { storedFacts } from '../../record/announcements/stored-facts';
import { componentsOf } from '../../record/indices/levels';
import { findIndices, indexOf, ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import type { DecidedAction } from '../../record/market/decided-rows';
import { loadMarket } from '../../record/market/load-market';
import { actionKey } from '../../record/market/new-rows';
import type { Proposal } from '../../record/proposals/proposal';
import { isUnsettled, statusesThat } from '../../record/proposals/status';

const newcomersOf = (announced: Announced): Named[] =>
  announced.kind === 'rebalance'
    ? announced.additions
    : announced.kind === 'extraordinary' && announced.newcomer
      ? [announced.newcomer]
      : [];

/** Who is in the index, or is known to the public to be joining it. */
async function publicMembers({ id, workingDay }: StoredIndex): Promise<Set<string>> {
  const rebalances = await db().publication.findMany({
    where: { indexId: id, kind: { in: ['rebalance', 'extraordinary'] }, effectiveDay: { gte: toDate(workingDay) } },
  });
  const joining = rebalances.flatMap(({ facts }) => newcomersOf(fromJson(storedFacts, facts)));
  return new Set([...(await componentsOf(id)), ...joining].map((company) => company.id));
}

async function draftFor(
  index: StoredIndex,
  members: ReadonlySet<string>,
  decided: readonly DecidedAction[],
): Promise<Draft[]> {
  const { market } = await loadMarket();
  const actions = decided
    .filter(({ id, ex_date }) => members.has(id) && ex_date > (index.lastDay ?? ''))
    .sort((a, b) => compareText(a.ex_date, b.ex_date) || byId(a, b))
    .map(({ cancelled, ...action }): AnnouncedAction => ({ action, cancelled, ...companiesOf(market, action) }));
  return actions.length > 0
    ? [{ index, effectiveDay: actions[0].action.ex_date, announced: { kind: 'action', actions } }]
    : [];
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
  for (const draft of await draftFor(await ownIndexOf(proposal), newcomers, coming)) await draftAnnouncement(draft);
}

/** Inside a change: stops the notices that are not out yet and give terms which a decision has replaced. Their other actions are drafted again. */
export async function stopReplacedNotices(decision: Proposal, decided: readonly DecidedAction[]): Promise<void> {
  const replaced = new Set(decided.map(actionKey));
  const unpublished = await db().announcement.findMany({
    where: { facts: { path: ['kind'], equals: 'action' }, proposal: { status: { in: statusesThat(isUnsettled) } } },
    include: { proposal: true },
  });
  for (const notice of unpublished) {
    const facts = fromJson(storedFacts, notice.facts);
    if (facts.kind !== 'action' || facts.erratumOf || notice.decisionId === decision.id) continue;
    const actions = facts.actions.filter(({ action }) => !replaced.has(actionKey(action)));
    if (actions.length === facts.actions.length) continue;
    await lapseAnnouncement(notice, `“${decision.title}” has replaced what it says.`);
    if (actions.length > 0 && notice.proposal.status !== 'withdrawn')
      await draftAnnouncement({
        index: await indexOf(notice.proposal),
        decisionId: notice.decisionId ?? undefined,
        effectiveDay: actions[0].action.ex_date,
        announced: { kind: 'action', actions },
      });
  }
}
