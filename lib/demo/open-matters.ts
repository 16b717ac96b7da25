// What the demo opens with: something waits on each screen.
import { Calendars } from '../engine/calendar/calendars';
import { addDays, type Day } from '../engine/day';
import { dec } from '../engine/decimal';
import type { ActionRow } from '../engine/market/rows';
import { toCsv } from '../files/csv-out';
import { Paper } from '../files/pdf-paper';
import { describeRulebook } from '../wording/rulebook';
import { demoNote } from '../workbench/base/workspace';
import { proposeAction } from '../workbench/decisions/action/propose-actions';
import { writeNotice } from '../workbench/decisions/announcement/write-announcement';
import { proposeDocument } from '../workbench/decisions/document/propose-document';
import { proposeEvent } from '../workbench/decisions/events/propose-event';
import { proposeListing } from '../workbench/decisions/listing/propose-listing';
import { saveScenario } from '../workbench/decisions/review/save-scenario';
import { addComment, castVote, proposeRevocation } from '../workbench/kinds/any-kind';
import { siteOf } from '../workbench/record/announcements/site';
import { componentsOf } from '../workbench/record/indices/levels';
import { getIndex } from '../workbench/record/indices/stored-index';
import { latestSubmission } from '../workbench/record/proposals/proposal';
import { reviewsOf } from '../workbench/record/reviews/stored-review';
import { importMarket } from '../workbench/running/imports/import-market';
import { viewDecision } from '../workbench/views/reviews/view-decision';
import { approve, type Cast } from './decide-review';

const indexId = 'demo-leaders';

/** A few actions still to come, for the calendar: the last one waits for approval. */
export async function enterComingActions(cast: Cast, today: Day): Promise<void> {
  const largest = (await componentsOf(indexId)).toSorted((a, b) => Number(b.weight) - Number(a.weight));
  const part = (place: number, share: string): string => dec(largest[place].price).times(share).toFixed(2);
  const terms: Omit<ActionRow, 'id' | 'ex_date'>[] = [
    { type: 'cash_dividend', amount: part(0, '0.012') },
    { type: 'stock_distribution', ratio: '1:10' },
    { type: 'rights_issue', ratio: '2:7', price: part(2, '0.7') },
  ];
  const days = new Calendars().get('XETR');
  for (const [i, each] of terms.entries()) {
    const proposalId = await proposeAction({
      actor: cast.analyst,
      action: { ...each, id: largest[i].id, ex_date: days.shift(today, 2 + 2 * i) },
    });
    if (i < terms.length - 1) await approve(cast, proposalId);
  }
}

/** An announced removal that the committee has taken back, and an action that is with its author again. */
export async function changeMinds(cast: Cast, today: Day): Promise<void> {
  const { analyst: actor, members } = cast;
  const [smallest, next] = (await componentsOf(indexId)).toSorted((a, b) => dec(a.weight).cmp(b.weight));
  const days = new Calendars().get('XETR');
  const day = days.shift(today, 3);
  const request = { event: 'remove', id: smallest.id, day } as const;
  const proposalId = await proposeEvent({
    actor,
    indexId,
    request,
    reason: 'A bid for it has been accepted.',
  });
  await approve(cast, proposalId);
  await approve(cast, await proposeRevocation({ actor, proposalId, reason: 'The bid has been withdrawn.' }));

  const amount = dec(next.price).times('0.04').toFixed(2);
  const action = { id: next.id, type: 'special_dividend', ex_date: days.shift(today, 20), amount } as const;
  const { hash = '' } = (await latestSubmission(await proposeAction({ actor, action }))) ?? {};
  await castVote({ actor: members[1], hash, choice: 'reject', reason: "The company's notice gives half this amount." });
}

/** A vendor's dividends, which nobody has submitted yet. */
export async function importComingActions({ analyst: actor }: Cast, today: Day): Promise<void> {
  const some = (await componentsOf(indexId)).toSorted((a, b) => dec(b.weight).cmp(a.weight)).slice(3, 6);
  const day = new Calendars().get('XETR').preceding(addDays(today, 14));
  const rows = some.map(({ id, price }) => [day, id, 'cash_dividend', dec(price).times('0.009').toFixed(2)]);
  const bytes = Buffer.from(toCsv([['ex_date', 'id', 'type', 'amount'], ...rows]));
  await importMarket({ actor, source: 'the demo generator (invented data)', files: [{ name: 'actions.csv', bytes }] });
}

export async function publishGuideline(cast: Cast): Promise<void> {
  const { rulebook } = await getIndex(indexId);
  const bytes = await new Paper(`Guideline: ${rulebook.name}`, (await demoNote()) ?? '')
    .letterhead(await siteOf())
    .title('Guideline', rulebook.name)
    .fitted(describeRulebook(rulebook, (id) => id))
    .finish();
  const actor = cast.analyst;
  await approve(
    cast,
    await proposeDocument({ actor, indexId, title: 'Index guideline', file: { name: 'guideline.pdf', bytes } }),
  );
  await approve(
    cast,
    await proposeListing({ actor, indexId, private: false, identifiers: [{ variant: 'NTR', ticker: 'DEMO40N' }] }),
  );
}

/** On the open review a question about one company and a scenario for its cap, and a notice that waits for approval. */
export async function raiseQuestions({ analyst, members }: Cast, today: Day): Promise<void> {
  const [{ scheduledDay, proposal }] = await reviewsOf(await getIndex(indexId), { unfinished: true });
  const lines = (await viewDecision({ actor: analyst, indexId, scheduledDay })).analysis?.lines ?? [];
  const securityId = (lines.find(({ move }) => move !== 'stay') ?? lines[0]).id;
  await addComment({
    actor: members[2],
    proposalId: proposal.id,
    securityId,
    askedId: analyst.id,
    text: 'Is its share count up to date? It decides this weight.',
  });
  await saveScenario({
    actor: members[1],
    indexId,
    scheduledDay,
    name: 'A cap of 4.5%',
    changes: { cap: '0.045', thresholds: {}, without: [] },
  });
  await writeNotice({
    actor: analyst,
    indexId,
    effectiveDay: new Calendars().get('XETR').shift(today, 15),
    subject: { en: 'Closing files come an hour earlier', de: 'Schlussdateien kommen eine Stunde früher' },
    texts: {
      en: 'From the effective date on, the closing files are available an hour earlier.',
      de: 'Ab dem Stichtag stehen die Schlussdateien eine Stunde früher bereit.',
    },
  });
}
