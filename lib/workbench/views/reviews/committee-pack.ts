import type { Day } from '../../../engine/day';
import { dec } from '../../../engine/decimal';
import type { BasketRulebook } from '../../../engine/rulebook/schema';
import { heightOfBars } from '../../../files/pdf-charts';
import type { Paper } from '../../../files/pdf-paper';
import type { SourceFile } from '../../../files/tables/read-table';
import { barsAmong, describeExcess, excessIn } from '../../../wording/capping';
import { formatChange, formatDay, formatNumber, formatPercent } from '../../../wording/format';
import { describeRulebook } from '../../../wording/rulebook';
import { describeAgainstEarlier } from '../../../wording/unusual';
import type { Person } from '../../base/access';
import { heavy } from '../../base/heavy';
import { hasManyComponents } from '../../record/indices/levels';
import { loadTickers } from '../../record/market/load-market';
import type { ReviewRef } from '../../record/reviews/stored-review';
import { addComments, addVotes } from '../proposals/minutes';
import type { Background } from './earlier-selections';
import { addChanges, addExceptions, addVerdicts, figureColumn, paperName, reviewPaper } from './papers';
import { viewDecision, type DecisionView } from './view-decision';
import type { WeightLine } from './weights';

function addRequest(paper: Paper, { heading: { rulebook, rebalanceDay }, analysis, proposal }: DecisionView): void {
  if (!analysis) return;
  const { count, adds, drops, capped, turnover, largest } = analysis.summary;
  const submission = proposal?.stands ? proposal.submissions[0] : undefined;
  paper
    .paragraph(
      `The ${rulebook.committee.name} is asked to approve the composition in this pack, to take effect at the close of ${formatDay(rebalanceDay)}.`,
      { strong: true },
    )
    .paragraph(submission?.note ? `${submission.authorName} notes: ${submission.note}` : '')
    .stats([
      { label: 'Components', value: formatNumber(count) },
      { label: 'Added / dropped', value: `${adds} / ${drops}` },
      { label: 'One-way turnover', value: formatPercent(turnover, 2) },
      { label: 'Capped', value: formatNumber(capped) },
      { label: 'Largest weight', value: formatPercent(largest, 2) },
    ]);
}

function addEarlierReviews(paper: Paper, background: Background): void {
  paper
    .heading('Against earlier reviews', 110)
    .paragraph([describeAgainstEarlier(background), ...background.turns].join(' '));
  if (background.yardsticks.length > 0)
    paper.table(
      [
        { header: 'Figure', width: 4 },
        figureColumn('This review', 1.5),
        figureColumn('Earlier', 2),
        figureColumn('', 1.2),
      ],
      background.yardsticks.map(({ label, value, usual, isUnusual }) => [
        label,
        value,
        usual,
        isUnusual ? 'Unusual' : '',
      ]),
    );
}

function addWeights(paper: Paper, rulebook: BasketRulebook, selected: readonly WeightLine[]): void {
  const [bars, held] = [barsAmong(selected), selected.filter(({ capped }) => capped)];
  const hasCaps = selected.some(({ limit }) => limit);
  const which =
    bars.length < selected.length
      ? `${bars.length} of the ${formatNumber(selected.length)} new weights`
      : 'The new weights';
  paper
    .heading('Weights', heightOfBars(bars.length) + 24)
    .paragraph(
      `${which}.${hasCaps ? " The thin line is the uncapped weight, and the tick the company's own cap." : ''}`,
      { muted: true, size: 8 },
    )
    .bars(
      bars.map(({ name, weight, raw, limit }) => ({
        name,
        share: Number(weight),
        beside: hasCaps ? Number(raw) : undefined,
        tick: limit ? Number(limit) : undefined,
      })),
    );
  if (held.length > 0 && rulebook.kind === 'basket')
    paper
      .heading('Capping')
      .paragraph(describeExcess(excessIn(selected), rulebook.weighting))
      .table(
        [
          { header: 'Company', width: 3 },
          figureColumn('Uncapped'),
          figureColumn('Its cap'),
          { header: 'Why it has this cap', width: 5 },
        ],
        held.map(({ name, raw = 0, weight, whyCap = '' }) => [
          name,
          formatPercent(raw, 2),
          formatPercent(weight, 2),
          whyCap,
        ]),
      );
  paper.heading('After the rebalance', 140).breakdowns(selected);
}

async function addComposition(paper: Paper, selectionDay: Day, selected: readonly WeightLine[]): Promise<void> {
  const tickerOf = await loadTickers();
  paper.heading('New composition').table(
    [
      { header: 'Company', width: 4 },
      { header: 'Ticker', width: 1.3 },
      ...['Now', 'Uncapped', 'New weight', 'Change'].map((header) => figureColumn(header, 1.3)),
    ],
    selected.map(({ name, id, before, raw = 0, weight }) => [
      name,
      tickerOf(id, selectionDay),
      ...[before, raw, weight].map((each) => formatPercent(each, 3)),
      formatChange(dec(weight).minus(before), 3),
    ]),
  );
}

async function drawCommitteePack(options: ReviewRef & { actor: Person }): Promise<SourceFile> {
  const view = await viewDecision(options);
  const { analysis, background, warnings, proposal, heading } = view;
  const paper = await reviewPaper('Committee pack', view);
  addRequest(paper, view);
  addChanges(paper, view);
  if (background) addEarlierReviews(paper, background);
  addExceptions(paper, view);
  paper.heading('Data warnings', 20);
  for (const warning of warnings.length > 0 ? warnings : ['None.']) paper.paragraph(warning);
  if (analysis) {
    const selected = analysis.lines.filter(({ move }) => move !== 'drop');
    addWeights(paper, heading.rulebook, selected);
    if (analysis.limits) paper.sheetTable(analysis.limits);
    await addComposition(paper, heading.selectionDay, selected);
    if (analysis.reserve?.length)
      paper
        .heading('Reserve list', 30)
        .paragraph(analysis.reserve.map(({ name }, i) => `${i + 1}. ${name}`).join('\n'));
  }
  await addVerdicts(paper, options);
  if (proposal?.comments.length) addComments(paper, proposal.comments);
  if (proposal?.stands) addVotes(paper.heading('The vote'), proposal.submissions[0]);
  paper.heading('Appendix: the rules', 200).fitted(describeRulebook(heading.rulebook, (id) => id));
  return { name: paperName(options, 'pack'), bytes: await paper.finish() };
}

/** What a member reads before voting: first what is asked and why, then the figures, and the vote after them. */
export const committeePack = heavy('committee-pack', drawCommitteePack, hasManyComponents);
