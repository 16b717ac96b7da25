import { z } from 'zod';
import { Paper } from '../../../files/pdf-paper';
import type { SourceFile } from '../../../files/tables/read-table';
import { describeVote } from '../../../wording/decision';
import { formatMoment } from '../../../wording/format';
import { CHOICE_NAMES, PROPOSAL_STATUS } from '../../../wording/labels';
import { proposalPath } from '../../../wording/paths';
import { notOfficial } from '../../../wording/rulebook';
import type { Person } from '../../base/access';
import { notFound } from '../../base/errors';
import { heavy, isLongPaper } from '../../base/heavy';
import { addressOf } from '../../base/mail';
import { demoNote } from '../../base/workspace';
import { changesBetween } from '../../deciding/changes';
import type { Thread } from '../../deciding/comments';
import type { ProposalStanding, SubmissionView } from '../../deciding/standing';
import { kindOf } from '../../kinds/kinds';
import { siteOf } from '../../record/announcements/site';
import { indexOf } from '../../record/indices/stored-index';
import { versionsOf } from '../../record/proposals/matter';
import { frozenInputs, getProposal, latestSubmission } from '../../record/proposals/proposal';
import { isAnnounced } from '../../record/proposals/status';
import { viewProposal } from './view-proposal';

export function addVotes(paper: Paper, submission: SubmissionView): void {
  const { number, authorName, at, note, hash, voters } = submission;
  paper
    .paragraph(`Version ${number}, submitted by ${authorName} on ${formatMoment(at)}${note ? `: ${note}` : '.'}`)
    .paragraph(`Hash ${hash}`, { muted: true });
  paper.table(
    [
      { header: 'Member', width: 2.5 },
      { header: 'Vote', width: 1.3 },
      { header: 'When', width: 2.3 },
      { header: 'Reason', width: 4 },
    ],
    voters.map(({ name, choice, at, reason }) => [
      name,
      choice ? CHOICE_NAMES[choice] : 'No vote',
      at ? formatMoment(at) : '',
      reason ?? '',
    ]),
  );
}

export function addComments(paper: Paper, threads: readonly Thread[]): void {
  paper.heading('Comments');
  if (threads.length === 0) paper.paragraph('None.');
  for (const { authorName, at, text, company, asked, answers, isOpen } of threads) {
    const head = [authorName, formatMoment(at), company && `on ${company.name}`, asked && `asking ${asked.name}`];
    paper.paragraph(`${head.filter(Boolean).join(', ')}: ${text}`);
    for (const answer of answers)
      paper.paragraph(`${answer.authorName}, ${formatMoment(answer.at)}: ${answer.text}`, { indented: true });
    if (isOpen) paper.paragraph('Not answered.', { indented: true, muted: true });
  }
}

const OUTCOMES = {
  approved: 'It was approved',
  rejected: 'It was rejected',
  open: 'Its vote did not end',
  'no-quorum': 'Its vote had no quorum',
};

/** The whole story of a matter: each step, each version with its votes and what it changed, and the comments. */
export async function addStory(paper: Paper, { id, story, submissions, comments }: ProposalStanding): Promise<void> {
  paper.heading('What happened').table(
    [
      { header: 'When', width: 2.3 },
      { header: 'Who', width: 2 },
      { header: 'What', width: 4.5 },
      { header: 'Why', width: 3.5 },
    ],
    story.map(({ at, actorName, summary, reason = '' }) => [formatMoment(at), actorName, summary, reason]),
  );
  const proposal = await getProposal(id);
  const versions = await versionsOf(proposal);
  for (const [i, submission] of submissions.entries()) {
    paper.heading(i === 0 ? 'The last version' : `Version ${submission.number}, whose votes no longer count`);
    addVotes(paper, submission);
    paper.paragraph(`${OUTCOMES[submission.outcome]} (${describeVote(submission)}).`);
    if (i === submissions.length - 1) continue;
    const changes = await changesBetween(kindOf(proposal), versions[i + 1], versions[i]);
    paper.paragraph(
      changes.length > 0
        ? `It differs from version ${submission.number - 1} in this:`
        : `It is the same as version ${submission.number - 1}.`,
    );
    if (changes.length > 0)
      paper.table(
        ['Of', 'What changed', 'Before', 'After'].map((header, column) => ({ header, width: column < 2 ? 2 : 3 })),
        changes.map(({ subject, what, was, now }) => [subject, what, was, now]),
      );
  }
  addComments(paper, comments);
}

/** How a matter stands, as a sentence or two. */
export const outcomeOf = ({ status, endedBecause }: ProposalStanding): string =>
  `Its status is: ${PROPOSAL_STATUS[status].label.toLowerCase()}.${endedBecause ? ` Reason: ${endedBecause}` : ''}`;

async function drawMinutes(options: { actor: Person; proposalId: string }): Promise<SourceFile> {
  const { proposal, sheet, ownPath } = await viewProposal(options);
  if (ownPath) throw notFound('This has no minutes of its own.');
  const index = await indexOf(await getProposal(proposal.id));
  const footer = [
    await demoNote(),
    !isAnnounced(proposal.status) && 'Confidential until announced.',
    index && notOfficial(index.rulebook),
  ];
  const paper = new Paper(`Minutes: ${proposal.title}`, footer.filter(Boolean).join(' '))
    .letterhead(await siteOf())
    .title('Minutes', proposal.title)
    .paragraph(`${outcomeOf(proposal)}\n${addressOf(proposalPath(proposal.id))}`, { muted: true })
    .heading('What is decided')
    .paragraph(sheet.summary);
  paper.paragraph(proposal.attached ? `Attached: ${proposal.attached}` : '');
  for (const warning of sheet.warnings) paper.paragraph(warning);
  for (const table of sheet.tables) paper.sheetTable(table);
  await addStory(paper, proposal);
  return { name: `minutes-${proposal.id}.pdf`, bytes: await paper.finish() };
}

/** The record of a decision between reviews. */
export const proposalMinutes = heavy('proposal-minutes', drawMinutes, async ({ proposalId }) => {
  const submission = await latestSubmission(proposalId);
  return !!submission && isLongPaper(await frozenInputs(z.unknown(), submission));
});
