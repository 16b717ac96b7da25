import type { Calendar } from '../../../engine/calendar/calendar';
import { addDays, later, type Day } from '../../../engine/day';
import { formatDay, formatMonth, plural } from '../../../wording/format';
import { wordedChanges } from '../../../wording/rule-words';
import { authorize, type Person } from '../../base/access';
import { change } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { draftAnnouncement } from '../../deciding/draft-announcement';
import { propose } from '../../deciding/propose';
import { everHolds, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import { getProposal } from '../../record/proposals/proposal';
import { comingReviews, reviewsOf } from '../../record/reviews/stored-review';
import { viewBackTest } from './back-test';
import { latestVersion } from './drafts';
import { rulebookKind, type RulebookContent } from './kind';
import { closeDrafts } from './saved-drafts';

interface Changing {
  actor: Person;
  backTestId: string;
  effectiveFrom: Day;
  rationale: string;
  consultUntil?: Day;
  follows?: string;
}

async function warningsOfChange(index: StoredIndex, effectiveFrom: Day, calendar: Calendar): Promise<string[]> {
  const { market } = await loadMarket();
  const { adjustment } = index.rulebook.notice;
  const open = (await reviewsOf(index)).map(({ context, rebalanceDay }) => ({ ...context, rebalanceDay }));
  const straddling = [...open, ...comingReviews(index, market)].filter(
    ({ selectionDay, rebalanceDay }) =>
      selectionDay < effectiveFrom && effectiveFrom <= calendar.shift(rebalanceDay, 1),
  );
  return [
    ...(effectiveFrom < calendar.shift(index.workingDay, adjustment)
      ? [`This gives less notice than the rulebook's ${plural(adjustment, 'trading day')}.`]
      : []),
    ...straddling.map(
      ({ scheduledDay }) =>
        `The ${formatMonth(scheduledDay)} review selects by the old rules, and is carried out under the new ones.`,
    ),
  ];
}

/** The day from which the rules last change. A version that was revoked, or that only restores the one before, changes nothing. */
function lastChangeDay(index: StoredIndex): Day {
  const holding = index.versions.filter((version) => everHolds(index, version));
  return (holding.findLast(({ hash }, i) => hash !== holding[i - 1]?.hash) ?? holding[0]).effectiveFrom;
}

/** Puts a back-tested draft before those whom the rules in force name for that. Returns the proposal's id. */
export function proposeRulebookChange({
  actor,
  backTestId,
  effectiveFrom,
  rationale,
  consultUntil,
  follows,
}: Changing): Promise<string> {
  return change(async () => {
    authorize(actor, 'propose');
    const {
      index,
      yaml,
      rulebook,
      comparison,
      changes: tables,
      againstItself,
      overtakenBy,
      description,
    } = await viewBackTest({ actor, id: backTestId });
    if (!index) throw invalid('This draft is for a new index. Add it instead.');
    authorize(actor, 'propose', index);
    const { workingDay, liveDate, run } = index;
    const latest = latestVersion(index);
    const changes = wordedChanges(latest.rulebook, rulebook);
    const calendar = (await loadMarket()).market.calendars.get(rulebook.calendar);
    const earliest = later(workingDay, addDays(lastChangeDay(index), 1));

    if (run.status === 'ended' || workingDay < liveDate)
      throw conflict('Rules can be changed only for an index that is live.');
    if (overtakenBy)
      throw conflict(
        `The rules have changed since this draft was written, and it would undo version ${overtakenBy}. Carry the draft over, and back-test it again.`,
      );
    if (!comparison) throw conflict('The back-test is still running. Read it first.');
    if (changes.length === 0) throw invalid('These are the rules as they are. Change something first.');
    if (!rationale.trim()) throw invalid('Give the rationale for the change.');
    if (effectiveFrom < earliest || !calendar.isOpen(effectiveFrom))
      throw invalid(`Let it take effect on a calculation day from ${formatDay(calendar.following(earliest))} on.`);
    if (consultUntil && (consultUntil < workingDay || consultUntil >= effectiveFrom))
      throw invalid(`Let the consultation end from ${formatDay(workingDay)} on, and before the change takes effect.`);

    const version = latest.version + 1;
    const content: RulebookContent = { rulebook, version, effectiveFrom, consultUntil, backTestId };
    const summary = `Version ${version} of the rules makes the levels and the selections from ${formatDay(effectiveFrom)} on. Earlier levels keep the version that they were made with.${consultUntil ? ` The public is consulted until ${formatDay(consultUntil)}.` : ''}`;
    const sheet = {
      summary,
      warnings: [
        ...comparison.problems,
        ...(description?.isStale ? [description.text] : []),
        ...(await warningsOfChange(index, effectiveFrom, calendar)),
      ],
      tables: [
        ...tables,
        comparison.figures,
        ...(comparison.selections && againstItself ? [comparison.selections] : []),
      ],
    };
    const title = `${index.rulebook.name}: version ${version} of the rules`;
    const decisionId = await propose(
      actor,
      {
        kind: rulebookKind,
        deciders: index.rulebook.committee.amendments,
        index,
        title,
        day: effectiveFrom,
        content,
        sheet,
        announced: { kind: 'rulebook', version, rationale, changes },
      },
      { note: rationale, follows },
    );
    await closeDrafts(actor, yaml);
    if (consultUntil)
      await draftAnnouncement({
        index,
        decision: await getProposal(decisionId),
        effectiveDay: effectiveFrom,
        announced: { kind: 'consultation', until: consultUntil, rationale, changes },
      });
    return decisionId;
  });
}
