import { earlier, type Day } from '../../engine/day';
import type { Announced, AnnouncementFacts, AnnouncementKind, Texts } from '../../wording/announcements/facts';
import { announcementTitle, PHRASEBOOKS } from '../../wording/announcements/layout';
import { inEach } from '../../wording/language';
import { db, toDate, toJson } from '../base/db';
import type { StoredIndex } from '../record/indices/stored-index';
import { loadMarket, loadTickers } from '../record/market/load-market';
import { openDraft, type Proposal } from '../record/proposals/proposal';

export interface Draft {
  /** None for a notice on all indices. */
  index: StoredIndex | undefined;
  announced: Announced;
  effectiveDay: Day;
  decision?: Proposal;
  /** Its decision's, unless given. */
  matterId?: string;
  /** The addresses of published announcements that it makes untrue. */
  overtakes?: string[];
  /** In place of the templates'. */
  texts?: Texts;
}

/** The kinds that change what a tracker holds, and so need notice. */
const ADJUSTMENTS: AnnouncementKind[] = ['action', 'extraordinary', 'rulebook', 'termination'];

async function dueBy({ rulebook }: StoredIndex, { announced, effectiveDay }: Draft): Promise<Day | undefined> {
  const calendar = (await loadMarket()).market.calendars.get(rulebook.calendar);
  // One day is added because, once the selection day has its level, the working day is already the day after.
  if (announced.kind === 'rebalance') return calendar.shift(announced.selectionDay, rulebook.notice.afterSelection + 1);
  // Nobody could give notice of a move that a closure forces, but it is owed before the earlier of its two days.
  if (announced.kind === 'move') return earlier(announced.from, announced.to);
  // Trackers act on what was announced for as long as they hear nothing else.
  if (announced.kind === 'revocation')
    return announced.of === 'consultation' ? undefined : calendar.shift(effectiveDay, -1);
  const needsNotice = ADJUSTMENTS.includes(announced.kind) && !('byRule' in announced && announced.byRule);
  return needsNotice ? calendar.shift(effectiveDay, -rulebook.notice.adjustment) : undefined;
}

/** Stores a draft under a free address, which it returns. */
export async function storeDraft({
  address,
  indexId,
  decision,
  matterId = decision?.matterId,
  facts,
  texts,
}: {
  address: string;
  indexId?: string;
  decision?: Proposal;
  matterId?: string;
  facts: AnnouncementFacts;
  texts: Texts;
}): Promise<string> {
  let slug = address;
  for (let twin = 2; await db().announcement.count({ where: { slug } }); twin++) slug = `${address}-${twin}`;
  const proposal = await openDraft({
    kind: 'announcement',
    indexId,
    matterId,
    title: announcementTitle(facts),
    day: toDate(facts.effectiveDay),
  });
  await db().announcement.create({
    data: { slug, proposalId: proposal.id, decisionId: decision?.id, facts: toJson(facts), draftTexts: texts },
  });

  return slug;
}

export async function factsOfDraft(draft: Draft): Promise<AnnouncementFacts> {
  const { index, announced, effectiveDay, overtakes } = draft;
  const guideline = index?.rulebook.guideline;
  const tickerOf = await loadTickers();
  const companies =
    announced.kind === 'rebalance'
      ? [...announced.composition, ...announced.deletions]
      : announced.kind === 'extraordinary'
        ? announced.weights
        : [];
  const tickers = companies.map(({ id }) => [id, tickerOf(id, effectiveDay)]).filter(([id, ticker]) => id !== ticker);
  return {
    ...announced,
    tickers: tickers.length > 0 ? Object.fromEntries(tickers) : undefined,
    indexName: index?.rulebook.name,
    committee: index?.rulebook.committee.name,
    guideline: guideline && { title: guideline.title, owner: guideline.owner },
    effectiveDay,
    dueBy: index && (await dueBy(index, draft)),
    overtakes: overtakes?.length ? overtakes : undefined,
  };
}

export const addressOfDraft = ({ index, announced, effectiveDay }: Draft): string =>
  [index?.id, announced.kind, announced.kind === 'rebalance' ? announced.scheduledDay : effectiveDay]
    .filter(Boolean)
    .join('-');

/** Inside the change that it announces. Returns its address. */
export async function draftAnnouncement(draft: Draft): Promise<string> {
  const { index, decision, matterId } = draft;
  const facts = await factsOfDraft(draft);
  const texts = draft.texts ?? inEach((language) => PHRASEBOOKS[language].opening(facts));
  return storeDraft({ address: addressOfDraft(draft), indexId: index?.id, decision, matterId, facts, texts });
}
