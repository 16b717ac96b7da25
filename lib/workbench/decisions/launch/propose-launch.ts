import { lastDataDay } from '../../../engine/calculate';
import { addMonths, type Day } from '../../../engine/day';
import { startingOn } from '../../../engine/rulebook/family';
import type { Rulebook } from '../../../engine/rulebook/schema';
import { loadShippedRulebook } from '../../../files/rulebooks/load-rulebook';
import { rulebookYaml } from '../../../files/rulebooks/write-rulebook';
import { formatDay, formatNumber, listed, plural } from '../../../wording/format';
import { backTestPath, proposalPath } from '../../../wording/paths';
import { describeRulebook } from '../../../wording/rulebook';
import type { Sheet } from '../../../wording/sheet';
import { underlyingMismatches } from '../../../wording/underlyings';
import { authorize, type Person } from '../../base/access';
import { latestDay } from '../../base/clock';
import { change, db } from '../../base/db';
import { votersFor } from '../../deciding/electorate';
import { propose } from '../../deciding/propose';
import { loadMarket } from '../../record/market/load-market';
import { queueBackTest } from '../rulebook/back-test';
import { loadDraft } from '../rulebook/drafts';
import { checkLaunch, type Launch } from './add-index';
import { launchKind, type LaunchContent } from './kind';

/** A live date further ahead than this is more likely a slip. */
const FAR_AHEAD_MONTHS = 12;

async function sheetOf({ family, liveDate, keepPrivate }: Launch, added: readonly Rulebook[]): Promise<Sheet> {
  const { rulebook, dependencies } = family;
  const { market, unapproved } = await loadMarket();
  const dataEnd = lastDataDay(family, market, rulebook, await latestDay());
  const backlog = unapproved.filter(({ ex_date }) => liveDate <= ex_date && ex_date <= dataEnd).length;
  const nameOf = (id: string): string => dependencies.find((each) => each.id === id)?.name ?? id;
  const others = added.slice(0, -1).map(({ name }) => `the ${name}`);
  return {
    summary: `The ${rulebook.name} is back-tested from ${formatDay(rulebook.start.date)}, at ${formatNumber(rulebook.start.level)}, and is live from ${formatDay(liveDate)}. It is ${keepPrivate ? 'private' : 'public from its first live level'}.${others.length > 0 ? ` So ${others.length > 1 ? 'are' : 'is'} ${listed(others)}, which it is built on.` : ''} Once this is approved, neither date can change.`,
    warnings: [
      ...(liveDate <= dataEnd
        ? [
            `The live date has passed: the data goes on to ${formatDay(dataEnd)}. The levels since count as live: they are published from its approval on, and each review since then needs a vote.`,
          ]
        : []),
      ...underlyingMismatches(family),
      ...(backlog > 0
        ? [
            `${plural(backlog, 'imported corporate action since the live date is', 'imported corporate actions since the live date are')} not approved. It waits for any that is a component's.`,
          ]
        : []),
      ...(liveDate > addMonths(dataEnd, FAR_AHEAD_MONTHS)
        ? [`The live date is more than a year after the data ends, on ${formatDay(dataEnd)}. Check its year.`]
        : []),
    ],
    tables: [
      {
        title: 'Its rules',
        columns: [
          { key: 'heading', header: 'Part' },
          { key: 'text', header: 'Rule', kind: 'prose' },
        ],
        rows: describeRulebook(rulebook, nameOf).map(({ heading, text }) => ({ heading, text })),
      },
    ],
  };
}

/** Asks a second person to let an index go live. It takes the place of an earlier request for the same id. Returns the proposal's id. */
export function proposeLaunch({
  actor,
  follows,
  ...content
}: LaunchContent & { actor: Person; follows?: string }): Promise<string> {
  return change(async () => {
    authorize(actor, 'add an index');
    const {
      family: { rulebook },
      liveDate,
      keepPrivate = false,
    } = content;
    const sheet = await sheetOf(content, await checkLaunch(content));
    const rival = await db().proposal.findFirst({
      where: {
        kind: launchKind.name,
        status: 'submitted',
        submissions: { some: { content: { path: ['family', 'rulebook', 'id'], equals: rulebook.id } } },
      },
    });

    const title = `${rulebook.name}: going live on ${formatDay(liveDate)}`;
    return propose(
      actor,
      { kind: launchKind, title, day: liveDate, content: { ...content, keepPrivate }, sheet },
      { follows: rival?.id ?? follows },
    );
  });
}

/** Whether there is anyone to approve what this person adds. */
export const hasApprover = async ({ id }: Person): Promise<boolean> =>
  (await votersFor(launchKind.decidedBy, undefined, [id])).length > 0;

interface Adding extends Omit<Launch, 'family'> {
  actor: Person;
  shipped?: string;
  yaml?: string;
  startDate?: Day;
  follows?: string;
}

/**
 * Back-tests a shipped rulebook or pasted YAML, which may be built on an index of the workspace, and proposes it. Someone
 * who is alone in a workspace gets only the back-test. Returns where to go next.
 */
export function addIndexFrom({ actor, shipped = '', yaml, startDate, ...terms }: Adding): Promise<string> {
  return change(async () => {
    authorize(actor, 'add an index');
    const family = startingOn(yaml ? await loadDraft(yaml) : loadShippedRulebook(shipped), startDate);
    await checkLaunch({ ...terms, family });
    const backTestId = await queueBackTest(yaml && !startDate ? yaml : rulebookYaml(family.rulebook), [family]);
    return (await hasApprover(actor))
      ? proposalPath(await proposeLaunch({ ...terms, actor, family, backTestId }))
      : backTestPath(backTestId);
  });
}
