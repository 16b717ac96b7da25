import type { Day } from '../../../engine/day';
import { dec } from '../../../engine/decimal';
import type { Exposure } from '../../../themes/exposure';
import { formatDay, plural, sentence, someOf } from '../../../wording/format';
import type { Sheet } from '../../../wording/sheet';
import { describeVerdict } from '../../../wording/themes';
import { authorize, type Person } from '../../base/access';
import { latestDay } from '../../base/clock';
import { change, db } from '../../base/db';
import { conflict } from '../../base/errors';
import { propose } from '../../deciding/propose';
import type { Proposal } from '../../record/proposals/proposal';
import type { ProposalStatus } from '../../record/proposals/status';
import { indicesOn } from '../../record/themes/stored-themes';
import { themeDesk } from '../relevance/desks';
import { queueAt } from '../relevance/queue';
import { withScores } from '../relevance/signed-rows';
import type { Queue } from '../relevance/stored-queue';
import type { Verdict } from '../relevance/verdicts';
import { themeListKind } from './kind';

/** The sign-off that waits for a theme, if one does. */
export const waitingList = async (
  themeId: string,
  status: ProposalStatus = 'submitted',
): Promise<Proposal | undefined> =>
  (await db().proposal.findFirst({
    where: {
      kind: themeListKind.name,
      status,
      submissions: { some: { content: { path: ['themeId'], equals: themeId } } },
    },
  })) ?? undefined;

/** What may be a slip in some verdicts, in sentences. */
export function doubtsIn(
  judged: readonly { name: string; verdict: Pick<Verdict, 'relevant' | 'exposure'>; last?: { exposure?: Exposure } }[],
): string[] {
  const named = (what: string, test: (each: (typeof judged)[number]) => boolean): string[] =>
    judged.some(test) ? [sentence(`${what}: ${someOf(judged.filter(test).map(({ name }) => name))}`)] : [];
  return [
    ...named('A revenue share of 1% or less may be a fraction that was typed for a percentage', ({ verdict }) =>
      dec(verdict.exposure?.share ?? 1).lte('0.01'),
    ),
    ...named(
      'These lose the tier or the revenue share that they had',
      ({ verdict, last }) =>
        verdict.relevant &&
        (['tier', 'share'] as const).some((part) => last?.exposure?.[part] && !verdict.exposure?.[part]),
    ),
  ];
}

function sheetOf({ theme, entries }: Queue, from: Day | undefined): Sheet {
  const judged = entries.flatMap((entry) => (entry.verdict && !entry.open ? { ...entry, verdict: entry.verdict } : []));
  const open = entries.filter((entry) => entry.open).length;

  const relevant = judged.filter(({ verdict }) => verdict.relevant).length;
  return {
    summary: `Of ${plural(judged.length, 'company', 'companies')}, ${relevant} ${relevant === 1 ? 'is' : 'are'} judged relevant to the theme “${theme.name}”. ${from ? `The verdicts hold for every index on the theme, in selections from ${formatDay(from)} on.` : 'No index is on the theme yet, so the verdicts hold for the whole past too. A back-test says that this is hindsight.'}`,
    warnings: [
      ...(open > 0
        ? [`${plural(open, 'company in the queue is', 'companies in the queue are')} still open, and not part of this.`]
        : []),
      ...doubtsIn(judged),
    ],
    tables: [
      {
        title: 'Verdicts',
        columns: [
          { key: 'name', header: 'Company' },
          { key: 'score', header: 'Score', kind: 'number', decimals: 1 },
          { key: 'verdict', header: 'Verdict', kind: 'prose', main: true },
          { key: 'was', header: 'Before', kind: 'prose' },
          { key: 'reason', header: 'Reason', kind: 'prose' },
          { key: 'author', header: 'Given by' },
        ],
        rows: judged.map(({ name, score, verdict, last }) => ({
          name,
          score: score?.toFixed(1),
          verdict: describeVerdict(verdict),
          was: last && describeVerdict(last),
          reason: verdict.reason,
          author: verdict.authorName,
        })),
      },
    ],
  };
}

/** Puts the verdicts that were given on a theme's page before a member, in place of any that wait. Returns the proposal's id. */
export function proposeList({
  actor,
  themeId,
  follows,
}: {
  actor: Person;
  themeId: string;
  follows?: string;
}): Promise<string> {
  return change(async () => {
    authorize(actor, 'assess relevance');
    const desk = await themeDesk(themeId);
    const queue = await queueAt(desk);
    const stale = queue.entries.filter(({ open, verdict }) => open && verdict).map(({ name }) => name);
    if (stale.length > 0)
      throw conflict(
        `The phrases or the texts have changed since the verdicts on ${someOf(stale)}. Give those again first.`,
      );
    if (desk.verdicts.length === 0) throw conflict('No verdict waits for a sign-off. Give some first.');
    const { day, verdicts } = desk;
    const reachesBack = (await indicesOn(themeId)).length === 0;
    const { _max } = await db().assessment.aggregate({ where: { theme: themeId }, _max: { id: true } });
    return propose(
      actor,
      {
        kind: themeListKind,
        title: `${queue.theme.name}: ${plural(verdicts.length, 'verdict')}`,
        day: await latestDay(),
        content: { themeId, day, reachesBack, upTo: _max.id ?? 0, verdicts: withScores(verdicts, queue) },
        sheet: sheetOf(queue, reachesBack ? undefined : day),
        coAuthorIds: verdicts.map(({ authorId }) => authorId),
      },
      { follows: (await waitingList(themeId))?.id ?? follows },
    );
  });
}
