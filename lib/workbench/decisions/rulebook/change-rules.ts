import * as z from 'zod';
import type { Calendar } from '../../../engine/calendar/calendar';
import { addDays, later, type Day } from '../../../engine/day';
import { rulebookSchema } from '../../../engine/rulebook/schema';
import { formatDay, formatMonth, plural } from '../../../wording/format';
import { ruleChanges } from '../../../wording/rule-changes';
import { authorize, SYSTEM, type Person } from '../../base/access';
import { audit } from '../../base/audit';
import { change, db, fromJson, toDate, toDay, toJson } from '../../base/db';
import { conflict, invalid } from '../../base/errors';
import { hashOf } from '../../base/hash';
import { eventRules } from '../../deciding/dated-kind';
import { draftAnnouncement } from '../../deciding/draft-announcement';
import { ownPage } from '../../deciding/own-page';
import { propose } from '../../deciding/propose';
import { ownIndexOf, type StoredIndex } from '../../record/indices/stored-index';
import { loadMarket } from '../../record/market/load-market';
import type { Difference, ProposalKindRules } from '../../record/proposals/proposal';
import { comingReviews, reviewsOf } from '../../record/reviews/stored-review';
import { maybeText, text } from '../../record/shapes';
import { viewBackTest } from './back-test';
import { latestVersion } from './drafts';

const rulebookContent = z.object({
  rulebook: rulebookSchema,
  version: z.int(),
  effectiveFrom: text,
  /** The last day of the public consultation, if there is one. */
  consultUntil: maybeText,
});
type RulebookContent = z.output<typeof rulebookContent>;

interface Changing {
  actor: Person;
  backTestId: string;
  effectiveFrom: Day;
  rationale: string;
  consultUntil?: Day;
}

function rulebookDifferences(index: StoredIndex, { version }: RulebookContent): Difference[] {
  const now = latestVersion(index).version;
  return now === version - 1
    ? []
    : [{ subject: index.rulebook.name, what: 'Latest version', was: String(version - 1), now: String(now) }];
}

const asEvent = (): ProposalKindRules => eventRules({ decidedBy: 'oversight' });

export const rulebookRules: ProposalKindRules = {
  decidedBy: 'oversight',
  path: ownPage,

  async differences(proposal, submission) {
    const rival = await db().proposal.findFirst({
      where: { indexId: proposal.indexId, kind: 'rulebook', status: 'approved' },
    });
    if (rival) return [{ subject: rival.title, what: 'Another change', was: 'none', now: 'approved' }];
    const own = rulebookDifferences(await ownIndexOf(proposal), fromJson(rulebookContent, submission.content));
    return own.length > 0 ? own : asEvent().differences(proposal, submission);
  },

  async obstacle(proposal, submission) {
    const { consultUntil } = fromJson(rulebookContent, submission.content);
    if (!consultUntil) return undefined;
    const consultation = await db().publication.findFirst({
      where: { kind: 'consultation', announcement: { decisionId: proposal.id } },
      select: { closeDay: true },
    });
    if (!consultation) return 'The consultation must be published before this can be approved.';
    if (consultation.closeDay && toDay(consultation.closeDay) >= consultUntil)
      return 'The consultation was published after it had closed. Withdraw this, and propose it with a later one.';
    return (await ownIndexOf(proposal)).workingDay <= consultUntil
      ? `The public is consulted until ${formatDay(consultUntil)}. This can be approved after that.`
      : undefined;
  },

  onApproved: async (proposal, submission) => asEvent().onApproved?.(proposal, submission),

  /** A version exists only once it is announced, so nothing that reads versions can give one away. */
  async onPublished(proposal, submission) {
    const { rulebook, version, effectiveFrom } = fromJson(rulebookContent, submission.content);
    const { id: indexId, name } = rulebook;
    const hash = hashOf(rulebook);
    await db().rulebookVersion.create({
      data: { indexId, version, effectiveFrom: toDate(effectiveFrom), content: toJson(rulebook), hash },
    });
    await audit(SYSTEM, {
      action: 'rulebook.version',
      indexId,
      summary: `Stored version ${version} of the rules of the ${name}, effective ${formatDay(effectiveFrom)}`,
      details: { proposalId: proposal.id, version, effectiveFrom, rulebookHash: hash },
    });
  },
};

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

/** Puts a back-tested draft before oversight. Returns the proposal's id. */
export function proposeRulebookChange({
  actor,
  backTestId,
  effectiveFrom,
  rationale,
  consultUntil,
}: Changing): Promise<string> {
  return change(async () => {
    authorize(actor, 'propose');
    const {
      index,
      rulebook,
      comparison,
      changes: tables,
      againstItself,
    } = await viewBackTest({ actor, id: backTestId });
    if (!index) throw invalid('This draft is for a new index. Add it instead.');
    authorize(actor, 'propose', index);
    const { workingDay, liveDate, run } = index;
    const latest = latestVersion(index);
    const changes = ruleChanges(latest.rulebook, rulebook);
    const calendar = (await loadMarket()).market.calendars.get(rulebook.calendar);
    const earliest = later(workingDay, addDays(latest.effectiveFrom, 1));

    if (run.status === 'ended' || workingDay < liveDate)
      throw conflict('Rules can be changed only for an index that is live.');
    if (!comparison) throw conflict('The back-test is still running. Read it first.');
    if (changes.length === 0) throw invalid('These are the rules as they are. Change something first.');
    if (!rationale.trim()) throw invalid('Give the rationale for the change.');
    if (effectiveFrom < earliest || !calendar.isOpen(effectiveFrom))
      throw invalid(`Let it take effect on a calculation day from ${formatDay(calendar.following(earliest))} on.`);
    if (consultUntil && (consultUntil < workingDay || consultUntil >= effectiveFrom))
      throw invalid(`Let the consultation end from ${formatDay(workingDay)} on, and before the change takes effect.`);

    const version = latest.version + 1;
    const content: RulebookContent = { rulebook, version, effectiveFrom, consultUntil };
    const summary = `Version ${version} of the rules makes the levels and the selections from ${formatDay(effectiveFrom)} on. Earlier levels keep the version that they were made with.${consultUntil ? ` The public is consulted until ${formatDay(consultUntil)}.` : ''}`;
    const sheet = {
      summary,
      warnings: [...comparison.problems, ...(await warningsOfChange(index, effectiveFrom, calendar))],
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
        kind: 'rulebook',
        index,
        title,
        day: effectiveFrom,
        content,
        sheet,
        announced: { kind: 'rulebook', version, rationale, changes },
      },
      { note: rationale },
    );
    if (consultUntil)
      await draftAnnouncement({
        index,
        decisionId,
        effectiveDay: effectiveFrom,
        announced: { kind: 'consultation', until: consultUntil, rationale, changes },
      });
    return decisionId;
  });
}
